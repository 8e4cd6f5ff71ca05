// A set is *closed* if no member has more links from outside it than it is allowed.
#pragma once

#include "core/support/random.hpp"
#include "harden/repair/cut.hpp"

namespace iabc::hardening {

class ClosedSets {
 public:
  /// Keeps a reference. `allowed` is by node.
  ClosedSets(const solver::Graph& graph, std::vector<int> allowed)
      : graph_(graph), allowed_(std::move(allowed)), outside_(graph.size(), absent) {}

  /// The largest among these nodes; it may be empty.
  std::vector<NodeId> largest_in(std::vector<NodeId> nodes);
  /// A closed part of a closed set that has no smaller one.
  std::vector<NodeId> smallest_in(std::vector<NodeId> closed, Random& random);

 private:
  static constexpr int absent = -1;
  const solver::Graph& graph_;
  std::vector<int> allowed_;
  std::vector<int> outside_;
};

/// A witness with fewer members, which rules out more choices.
solver::Solution with_fewest_members(const Network& network, const solver::Question& question,
                                     solver::Solution roles, Random& random);

}  // namespace iabc::hardening
