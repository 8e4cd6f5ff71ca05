// Renumberings of the nodes that leave the network as it is. Any part of them is sound to use.
#pragma once

#include "check/methods/question.hpp"
#include "core/support/deadline.hpp"

namespace iabc::solver {

using Permutation = std::vector<NodeId>;

struct Symmetry {
  /// Nodes that can be swapped with each other alone. Only classes of two or more are listed, each sorted.
  std::vector<std::vector<NodeId>> twins;
  /// By node: its place in `twins`, or `no_twins`. Empty if no node has any.
  std::vector<std::uint32_t> twins_of;
  static constexpr std::uint32_t no_twins = ~std::uint32_t{0};
  /// By node: the lowest that it can be mapped to. Empty if every node is alone.
  std::vector<NodeId> orbits;
  /// Those that keep twins in their order, as far as they are few; the identity comes first. Empty if that is
  /// the only one.
  std::vector<Permutation> maps;
  /// With the twins, these make the orbits.
  std::vector<Permutation> generators;

  NodeId orbit_of(NodeId node) const { return orbits.empty() ? node : orbits[node]; }
};

/// In link visits, for the schedule.
std::uint64_t symmetry_cost(const Graph& graph);
Symmetry find_symmetry(const Graph& graph, const Deadline& deadline);

}  // namespace iabc::solver
