// Among choices of equal cost, prefers short links and quick agreement.
#pragma once

#include "harden/repair/stopwatch.hpp"

namespace iabc::hardening {

/// Moves links for as long as that lowers the product of their total length and the rounds. The result
/// passes.
Choice polish(Problem& problem, Stopwatch& stopwatch, Choice choice, const Deadline& deadline);

}  // namespace iabc::hardening
