// What every network that tolerates the faults has.
#pragma once

#include "iabc/condition.hpp"

namespace iabc {

/// A faulty node commands all its links, so where nodes are faulty, parallel links count once.
inline const Network& links_that_count(const Network& network, Model model) {
  return has_faulty_nodes(model) ? network.simple() : network;
}

/// Without parallel links.
inline std::uint64_t needed_in_degree(Model model, std::uint32_t faults) {
  return faults == 0 ? 0 : 2 * std::uint64_t{faults} + (model == Model::malicious ? 0 : 1);
}

/// The complete network of this size tolerates the faults, and no smaller one of two nodes or more does.
inline std::uint64_t least_nodes(Model model, std::uint32_t faults) {
  const std::uint64_t f = faults;
  switch (model) {
    case Model::link_local:
      return 4 * f + 1;
    case Model::node:
    case Model::node_local:
      return 3 * f + 1;
    case Model::malicious:
      return 2 * f + 1;
    default:
      return 2 * f + 2;
  }
}

/// These throw InputError.
void require_survivors(const Network& network, std::uint32_t lose);
/// Sorted and distinct.
std::vector<NodeId> checked_leaders(const Network& network, std::vector<NodeId> leaders);

}  // namespace iabc
