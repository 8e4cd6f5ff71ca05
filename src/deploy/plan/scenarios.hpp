// Inputs, liars and dead nodes that may make a period slow. The same links lie throughout.
#pragma once

#include "deploy/plan/rehearsal.hpp"
#include "iabc/analysis.hpp"

namespace iabc::planning {

/// The first follows `slowest`, a slow run in lock step, as far as that says anything. Each of the others
/// surrounds one node with the faults, beginning with those that have fewest senders.
Scenario hostile_scenario(const Network& network, const RoundsQuestion& question, const RunOptions& slowest,
                          std::size_t index);

/// No faults and no delay, and inputs at random.
Scenario calm_scenario(const Network& network, const RoundsQuestion& question, std::uint64_t seed);

}  // namespace iabc::planning
