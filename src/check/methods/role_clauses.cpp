#include "check/methods/role_clauses.hpp"

namespace iabc::solver {

RoleVariables::RoleVariables(Cnf& cnf, std::size_t nodes, Relief relief)
    : member{cnf.new_variables(nodes), cnf.new_variables(nodes)},
      helper(relief == Relief::links ? member
                                     : std::array{cnf.new_variables(nodes), cnf.new_variables(nodes)}),
      paid(cnf.new_variables(relief == Relief::links ? 0 : nodes)) {
  for (const int side : sides) cnf.add(member[side]);
  for (NodeId node = 0; node < nodes; ++node) {
    cnf.add({-member[0][node], -member[1][node]});
    if (relief == Relief::exemption) cnf.add({-helper[0][node], -helper[1][node]});
    for (int side = 0; side < 2 && relief != Relief::links; ++side) {
      cnf.add({-member[side][node], helper[side][node]});
      cnf.add({-helper[side][node], member[side][node], paid[node]});
      cnf.add({-member[side][node], -paid[node]});
    }
  }
}

void spare_trusted(Cnf& cnf, const RoleVariables& roles, const Trust& trust) {
  for (NodeId node = 0; node < roles.paid.size(); ++node) {
    if (trust.has(node)) cnf.add({-roles.paid[node]});
  }
}

void heed_trusted(Cnf& cnf, const RoleVariables& roles, const Trust& trust, NodeId node,
                  std::span<const NodeId> senders) {
  for (const NodeId sender : senders) {
    for (int side = 0; side < 2 && trust.has(sender); ++side)
      cnf.add({-roles.member[side][node], roles.helper[side][sender]});
  }
}

void put_first_member_left(Cnf& cnf, const RoleVariables& roles,
                           const std::vector<std::vector<NodeId>>& groups) {
  const std::vector<int> left_before = cnf.new_variables(groups.size());
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const int first_left = roles.member[0][groups[index][0]];
    for (const NodeId node : groups[index]) {
      if (node == groups[index][0]) {
        cnf.add({-roles.member[1][node], left_before[index]});
        continue;
      }
      for (const int side : sides) cnf.add({-roles.member[side][node], left_before[index], first_left});
    }
    if (index == 0) cnf.add({-left_before[0]});
    if (index + 1 < groups.size()) cnf.add({-left_before[index + 1], left_before[index], first_left});
  }
}

}  // namespace iabc::solver
