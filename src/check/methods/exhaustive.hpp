// For a dozen nodes or fewer, trying every set as a bit mask beats setting up anything cleverer.
#pragma once

#include <optional>

#include "check/methods/question.hpp"

namespace iabc::solver {

inline constexpr std::size_t exhaustive_limit = 12;

/// Complete: no solution means that the condition holds.
std::optional<Solution> try_every_set(const Network& network, const Question& question,
                                      const Trust& trust = {});

}  // namespace iabc::solver
