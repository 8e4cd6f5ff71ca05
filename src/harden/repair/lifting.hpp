#pragma once

#include "core/support/random.hpp"
#include "harden/repair/problem.hpp"

namespace iabc::hardening {

/// From a witness against the choice, one that rules out more. It has fewer members, and would stay a witness
/// however the ends of many of the chosen links were paired up.
solver::Solution lifted(const Problem& problem, Choice choice, solver::Solution roles, Random& random);

}  // namespace iabc::hardening
