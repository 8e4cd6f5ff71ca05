// The short searches behind the diagnosis of a run that did not reach its goal.
#pragma once

#include "iabc/analysis.hpp"

namespace iabc::analysis {

/// The nodes that are dead once the run has gone on long enough. Sorted.
std::vector<NodeId> doomed_nodes(const Network& network, const RunOptions& options);

/// Why a verdict on the run's model and faults does not speak of this run, or of how it would go on. It is a
/// clause, and empty if the verdict does. Deaths are left to the caller, and so is what an adversary of the
/// user's own may yet do.
std::string beyond_the_verdict(const Network& network, const RunOptions& options, const RunResult& result);

/// The verdict without the doomed nodes, and a count of rounds if one applies to the run. It may be
/// undecided.
RoundsResult quick_advice(const Network& network, const RunOptions& options, const RunResult& result,
                          const SearchOptions& search);

/// Whether the network without the doomed nodes is strongly (2f + K + 1)-robust for its leaders, where K
/// messages may be missed. It takes no account of trust.
RobustnessCheck reach_of_leaders(const Network& network, const RunOptions& options);

}  // namespace iabc::analysis
