// Where removals are local, each node has a budget of its own.
#include "check/methods/assignment.hpp"

namespace iabc::solver {

void Assignment::account_locally(NodeId node, Roles from, Roles to) {
  const int removal = static_cast<int>(to == role::removed) - static_cast<int>(from == role::removed);
  std::array<int, 2> barring{};
  for (const int side : sides)
    barring[side] = static_cast<int>((to & role::harmless(side)) == 0) -
                    static_cast<int>((from & role::harmless(side)) == 0);
  const bool narrows = (to & ~from) == 0;
  if (narrows) crowded_.push_back(node);
  work_ += 2 * graph_.receivers(node).size();
  for (const NodeId receiver : graph_.receivers(node)) {
    const int removed = removed_senders_[receiver] += removal;
    bool is_crowded = removal > 0 && removed >= question_.budget;
    for (const int side : sides) {
      const int barred = barred_[side][receiver] += barring[side];
      const int roles = roles_[receiver];
      is_crowded |= (roles & role::member(side)) != 0 &&
                    (excess(side, receiver) + removed > question_.budget ||
                     (barring[side] > 0 &&
                      barred + static_cast<int>(roles == role::member(side)) > question_.threshold));
    }
    if (is_crowded && narrows) crowded_.push_back(receiver);
  }
}

bool Assignment::enforce_limits(NodeId node) {
  if ((roles_[node] & role::lost) != 0) return true;
  if (relief_left(node) < 0) {
    if (scribe_ != nullptr && roles_[node] != role::removed)
      explain_unfit(node, role::except(role::removed), 0, 1);
    return narrow(node, role::removed);
  }
  for (const int side : sides) {
    const bool is_barred = barred_[side][node] > question_.threshold;
    if ((roles_[node] & role::member(side)) == 0 || (!is_barred && excess(side, node) <= relief_left(node)))
      continue;
    if (scribe_ != nullptr) explain_unfit(node, role::member(side), 1, is_barred ? 0 : 1);
    if (!narrow(node, role::except(role::member(side)))) return false;
  }
  const int roles = roles_[node];
  const bool takes_no_removal = relief_left(node) == 0 && (roles & role::removed) == 0;
  Roles needed = role::any;
  for (const int side : sides) {
    if (roles == role::member(side) && barred_[side][node] == question_.threshold)
      needed = role::harmless(side);
  }
  if (!takes_no_removal && needed == role::any) return true;
  if (scribe_ != nullptr && takes_no_removal)
    explain_limit({node, 0, 1}, role::except(role::removed), role::except(role::removed));
  if (scribe_ != nullptr && needed != role::any) explain_limit({node, 1}, needed, needed);
  work_ += graph_.senders(node).size();
  return std::ranges::all_of(graph_.senders(node), [&](NodeId sender) {
    const int before = roles_[sender];
    const Roles keep =
        ((before & needed) != 0 ? needed : role::any) &
        (takes_no_removal && before != role::removed ? role::except(role::removed) : role::any);
    return narrow(sender, keep);
  });
}

bool Assignment::propagate_locally() {
  while (!crowded_.empty()) {
    const NodeId node = crowded_.back();
    crowded_.pop_back();
    if (!enforce_limits(node)) return false;
  }
  return true;
}

}  // namespace iabc::solver
