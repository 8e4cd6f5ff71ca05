// The short searches behind the diagnosis of a run that did not reach its goal.
#pragma once

#include "iabc/analysis.hpp"

namespace iabc::analysis {

/// The verdict for the run's threat, and a count of rounds if one applies to the run. It may be undecided.
RoundsResult quick_advice(const Network& network, const RunOptions& options, const RunResult& result,
                          const SearchOptions& search);

/// Whether what the run left of the network is strongly (2f + 1)-robust for its leaders.
RobustnessCheck reach_of_leaders(const Network& network, const RunOptions& options, const RunResult& result);

}  // namespace iabc::analysis
