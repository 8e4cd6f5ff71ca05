// What every network that tolerates the faults has.
#pragma once

#include "iabc/condition.hpp"

namespace iabc {

/// A faulty node commands all its links, so where nodes are faulty, parallel links count once.
inline const Network& links_that_count(const Network& network, Model model) {
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): a view, like simple()
  return has_faulty_nodes(model) ? network.simple() : network;
}

/// Whether the threat has no part but the model, the faults, and perhaps leaders.
inline bool has_faults_alone(const Threat& threat) {
  return threat.lose() == 0 && threat.miss() == 0 && threat.lag() == 0 && threat.trusted().empty();
}

/// Of every node, without parallel links. With trust there is no such rule, and it is 0.
inline std::uint64_t needed_in_degree(const Threat& threat) {
  if ((threat.faults() == 0 && threat.miss() == 0) || !threat.trusted().empty()) return 0;
  const std::uint64_t spare =
      threat.miss() > 0 ? threat.miss() + std::uint64_t{1} : traits_of(threat.condition()).spare_senders;
  return 2 * std::uint64_t{threat.faults()} + spare + threat.lose();
}

/// With fewer senders, the trimmed rule never moves a node.
inline std::uint64_t senders_to_trim(std::uint32_t faults) {
  return faults == 0 ? 0 : 2 * std::uint64_t{faults} + 1;
}

/// The complete network of this size withstands the threat. Without trust, no smaller one of two nodes or
/// more does.
inline std::uint64_t least_nodes(const Threat& threat) {
  const ModelTraits traits = traits_of(threat.condition());
  const std::uint64_t spare = threat.miss() > 0 ? 2 * std::uint64_t{threat.miss()} + 1 : traits.spare_nodes;
  return std::uint64_t{traits.nodes_per_fault} * threat.faults() + spare + threat.lose();
}

inline constexpr const char* why_hull_is_planar =
    "on a line the trimmed rule stays in the hull, and beyond the plane iabc cannot find the safe region "
    "exactly";

/// The same rule. Throws InputError if only the simulator has it.
Rule rule_for_real_nodes(Rule rule);
/// Sorted and distinct. Throws InputError.
std::vector<NodeId> checked_leaders(const Network& network, std::vector<NodeId> leaders);

}  // namespace iabc
