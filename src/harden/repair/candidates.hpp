#pragma once

#include "core/support/watch.hpp"
#include "iabc/harden.hpp"

namespace iabc::hardening {

struct CandidateList {
  /// Ordered by link and then cost. In an undirected network, `from` is the lower end.
  std::vector<Candidate> candidates;
  /// On a very large network the candidates are a sample, and their limits prove nothing.
  bool sampled = false;
};

/// No pair of nodes gets more than `most_parallel` links each way, counting those that it has. In a sample,
/// each node is offered the `span` nodes before it.
CandidateList list_candidates(const Network& network, const HardenOptions& options,
                              std::uint64_t most_parallel, std::uint64_t span, Watch watch);

}  // namespace iabc::hardening
