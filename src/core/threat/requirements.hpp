// What every network that tolerates the faults has.
#pragma once

#include "iabc/condition.hpp"

namespace iabc {

/// A faulty node commands all its links, so where nodes are faulty, parallel links count once.
inline const Network& links_that_count(const Network& network, Model model) {
  return has_faulty_nodes(model) ? network.simple() : network;
}

/// Of every node, without parallel links.
inline std::uint64_t needed_in_degree(const Threat& threat) {
  if (threat.faults() == 0) return 0;
  return 2 * std::uint64_t{threat.faults()} + traits_of(threat.model()).spare_senders + threat.lose();
}

/// With fewer senders, the trimmed rule never moves a node.
inline std::uint64_t senders_to_trim(std::uint32_t faults) {
  return faults == 0 ? 0 : 2 * std::uint64_t{faults} + 1;
}

/// The complete network of this size withstands the threat, and no smaller one of two nodes or more does.
inline std::uint64_t least_nodes(const Threat& threat) {
  const ModelTraits traits = traits_of(threat.model());
  return std::uint64_t{traits.nodes_per_fault} * threat.faults() + traits.spare_nodes + threat.lose();
}

/// The same rule. Throws InputError if only the simulator has it.
Rule rule_for_real_nodes(Rule rule);
/// Sorted and distinct. Throws InputError.
std::vector<NodeId> checked_leaders(const Network& network, std::vector<NodeId> leaders);

}  // namespace iabc
