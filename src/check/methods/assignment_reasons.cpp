// Each cheap inference as a sum, for a certificate.
#include "check/methods/assignment.hpp"

namespace iabc::solver {

// One node can make up for all of its links to another. With no death left, no price is too high.
Prices Assignment::prices_of_links() const {
  const auto parallel = static_cast<int>(graph_.network().most_parallel());
  if (is_local()) return {};
  return {question_.relief == Relief::links ? 1 : parallel, losses_left() > 0 ? parallel : 1 << 30};
}

void Assignment::weigh_members(std::array<int, 2> least_excess, Prices prices, std::uint64_t purpose) {
  for (const int side : sides) {
    for (const NodeId member : members_[side]) {
      if (excess(side, member) >= least_excess[side]) scribe_->rows().push_back({member, 1});
    }
  }
  scribe_->weigh(prices, purpose);
}

void Assignment::explain_overdraft() {
  if (losses_left() < 0) return scribe_->weigh({0, 1});
  question_.relief == Relief::links ? weigh_members({1, 1}, prices_of_links()) : scribe_->weigh({1, 0});
}

void Assignment::explain_unfit(NodeId node, Roles roles, int outside, int removals) {
  const std::uint64_t purpose = 1 + (static_cast<std::uint64_t>(spent_) << 32U) + lost_;
  if (!scribe_->has_sum_for(purpose))
    links_are_final() ? weigh_members({1, 1}, prices_of_links(), purpose)
                      : scribe_->weigh(prices_of_links(), purpose);
  scribe_->set_own_weights(outside, removals);
  scribe_->cut(node, roles);
}

void Assignment::explain_used_up(Roles used_up) {
  for (const Roles roles : {role::paid, role::lost}) {
    if ((used_up & roles) == 0) continue;
    scribe_->weigh(roles == role::paid ? Prices{1, 0} : Prices{0, 1});
    scribe_->cut_all(roles);
  }
}

void Assignment::explain_limit(Scribe::Row row, Roles wanted, Roles kept) {
  bool has_sum = false;
  for (const NodeId sender : graph_.senders(row.node)) {
    if ((roles_[sender] & wanted) == 0 || (roles_[sender] & ~kept) == 0) continue;
    if (!std::exchange(has_sum, true)) {
      scribe_->rows().push_back(row);
      scribe_->weigh(prices_of_links());
    }
    scribe_->cut(sender, role::except(kept));
  }
}

void Assignment::explain_dead_end(NodeId member) {
  if (question_.relief == Relief::links) return weigh_members({1, 1}, {1, 0});
  scribe_->rows().push_back({member, 1});
  scribe_->weigh({});
}

}  // namespace iabc::solver
