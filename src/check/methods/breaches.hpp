// For the annealers. A breach is a link from a trusted node into a member of a side that it is not on.
#pragma once

#include "check/methods/question.hpp"

namespace iabc::solver {

/// Of the links into and out of the node, if it had this role.
inline int breaches_at(const Graph& graph, const Solution& roles, NodeId node, Roles own) {
  const auto is_breach = [](Roles from, Roles to) { return (to & role::either_side) != 0 && from != to; };
  int count = 0;
  for (const NodeId sender : graph.trusted_senders(node)) count += is_breach(roles[sender], own) ? 1 : 0;
  if (!graph.trust().has(node)) return count;
  for (const NodeId receiver : graph.distinct_receivers(node))
    count += is_breach(own, roles[receiver]) ? 1 : 0;
  return count;
}

inline int change_in_breaches(const Graph& graph, const Solution& roles, NodeId node, Roles to) {
  return graph.trust().empty()
             ? 0
             : breaches_at(graph, roles, node, to) - breaches_at(graph, roles, node, roles[node]);
}

inline std::int64_t all_breaches(const Graph& graph, const Solution& roles) {
  std::int64_t ends = 0;
  for (NodeId node = 0; !graph.trust().empty() && node < graph.size(); ++node)
    ends += breaches_at(graph, roles, node, roles[node]);
  return ends / 2;
}

}  // namespace iabc::solver
