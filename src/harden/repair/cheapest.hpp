// The search for the cheapest choice that passes, shared between the methods and the threads.
#pragma once

#include "harden/repair/problem.hpp"

namespace iabc::hardening {

/// Looks for any solution at all. Returns a witness if the network fails with every candidate.
std::optional<solver::Solution> find_first_solution(Problem& problem);
/// Goes on past `enough` only while there is no solution.
HardenResult::Ending find_cheapest(Problem& problem, const Deadline& enough);

}  // namespace iabc::hardening
