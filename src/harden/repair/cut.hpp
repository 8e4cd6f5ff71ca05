// A witness as a constraint on the links to add.
#pragma once

#include "check/methods/question.hpp"

namespace iabc::hardening {

/// The members' links from outside must exceed the question's threshold by `needed` in all.
struct Cut {
  solver::Solution roles;
  int needed = 1;
  /// Instead, every honest node is a member, and only links from the faulty nodes count.
  bool crowds = false;

  /// The roles of senders that do not count against this node; none if it is no member.
  solver::Roles blockers(NodeId node) const {
    using namespace solver;
    if (crowds) return (roles[node] & (role::removed | role::lost)) != 0 ? 0 : role::except(role::removed);
    return (roles[node] & role::either_side) == 0 ? 0 : role::harmless(roles[node] == role::left ? 0 : 1);
  }
  bool is_member(NodeId node) const { return blockers(node) != 0; }
  /// Whether `to` is a member that `from` would count against.
  bool enters(NodeId from, NodeId to) const { return is_member(to) && (roles[from] & blockers(to)) == 0; }
};

/// Every solution meets one of these. There are two in the node-local model, where links can also give a
/// node more faulty senders than the model allows; otherwise there is one.
using Remedies = std::vector<Cut>;

inline std::size_t remedy_count(const solver::Question& question) {
  return question.relief == solver::Relief::local_removal ? 2 : 1;
}

inline Remedies remedies_for(const solver::Question& question, const solver::Solution& roles) {
  Remedies remedies{{roles, question.relief == solver::Relief::links ? question.budget + 1 : 1}};
  if (remedy_count(question) == 2) remedies.push_back({roles, 1, true});
  return remedies;
}

}  // namespace iabc::hardening
