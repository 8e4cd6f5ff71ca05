#pragma once

#include "check/methods/cnf.hpp"
#include "check/methods/question.hpp"

namespace iabc::solver {

/// The variables for the nodes' roles, each by node. They are the first of a formula, and the members come
/// first.
struct RoleVariables {
  /// Adds the clauses that give each node one role, and each side a member.
  RoleVariables(Cnf& cnf, std::size_t nodes, Relief relief);

  std::array<std::vector<int>, 2> member;
  /// Does not count against the side.
  std::array<std::vector<int>, 2> helper;
  /// Empty where relief goes to links.
  std::vector<int> paid;
};

/// No trusted node is paid for.
void spare_trusted(Cnf& cnf, const RoleVariables& roles, const Trust& trust);

/// None of these senders that is trusted counts against the node's side.
void heed_trusted(Cnf& cnf, const RoleVariables& roles, const Trust& trust, NodeId node,
                  std::span<const NodeId> senders);

/// The sides are interchangeable, and so are the nodes of a group. So the first group with a member may as
/// well have its first node on the left.
void put_first_member_left(Cnf& cnf, const RoleVariables& roles,
                           const std::vector<std::vector<NodeId>>& groups);

}  // namespace iabc::solver
