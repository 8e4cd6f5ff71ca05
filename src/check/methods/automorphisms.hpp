// The only code that calls nauty, whose header defines many short macros.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/support/deadline.hpp"
#include "iabc/network.hpp"

namespace iabc::solver {

/// Generators of the renumberings that keep the links and the colours; only some, if that takes too long.
std::vector<std::vector<NodeId>> find_automorphisms(const Network& network,
                                                    std::span<const std::uint32_t> colours,
                                                    const Deadline& deadline);

}  // namespace iabc::solver
