// Chooses members that take each side around a ring of one-way links in as few steps as can be.
//
// A member needs some of its senders on its side, so there are few cases for the farthest of those. Once both
// sides hear the whole ring, the count bound adds up what they cost everywhere. Growing a side from one place
// would try each order of the nodes there before it came to the next.
#pragma once

#include <bitset>

#include "check/methods/assignment.hpp"
#include "check/methods/subproblem.hpp"

namespace iabc::solver {

class Strides {
 public:
  /// For a dense graph. Keeps references.
  Strides(const Graph& graph, Assignment& assignment);

  /// The side that hears fewer nodes goes first. Empty if neither can come to hear more in this way.
  std::optional<Decision> choose();

 private:
  using Nodes = std::bitset<most_dense_nodes>;

  /// Of the open nodes that the side hears, the one with the most senders that it does not.
  std::optional<NodeId> farthest(int side, const Nodes& heard);
  /// The most senders that the node shares with a member that hears it.
  std::size_t likeness(int side, NodeId node) const;

  Assignment& assignment_;
  std::vector<Nodes> senders_;
};

}  // namespace iabc::solver
