#include "check/methods/assignment.hpp"

namespace iabc::solver {
namespace {

struct Shift {
  /// Members that are over the threshold with the link.
  int costly = 0;
  /// Candidates that are over the limit with it.
  int unfit = 0;
};

IABC_VECTORISED Shift shift_by_mask(std::size_t nodes, const int* mask, const int* roles, int member,
                                    int step, int threshold, int limit, int* __restrict outside) {
  int costly = 0;
  int unfit = 0;
  for (std::size_t node = 0; node < in_blocks(nodes); ++node) {
    const int higher = (outside[node] + std::max(step, 0)) & mask[node];
    outside[node] += step & mask[node];
    costly += static_cast<int>(roles[node] == member) & static_cast<int>(higher > threshold);
    unfit |= static_cast<int>((roles[node] & member) != 0) & static_cast<int>(higher > limit);
  }
  return {costly, unfit};
}

}  // namespace

Assignment::Assignment(const Graph& graph, const Question& question, Scribe* scribe)
    : graph_(graph),
      question_(question),
      scribe_(scribe),
      roles_(slots_for(graph.size())),
      outside_{roles_, roles_},
      possible_{static_cast<int>(graph.size()), static_cast<int>(graph.size())},
      shared_(static_cast<int>(graph.size())),
      tight_listeners_(graph.size()),
      removed_senders_(is_local() ? graph.size() : 0),
      barred_{removed_senders_, removed_senders_} {
  std::fill_n(roles_.begin(), graph.size(), allowed_roles(question));
  for (NodeId node = 0; !graph.trust().empty() && node < graph.size(); ++node) {
    if (graph.trust().has(node)) roles_[node] &= role::except(role::paid);
  }
}

bool Assignment::narrow(NodeId node, Roles keep) {
  const Roles before = roles(node);
  const Roles after = before & keep;
  if (after == before) return true;
  if (after == 0) return false;
  trail_.push_back({node, before});
  account(node, before, after);
  if (!graph_.trust().empty()) narrowed_.push_back(node);
  if (is_affordable()) return true;
  if (scribe_ != nullptr) explain_overdraft();
  return false;
}

bool Assignment::keep_one_side(std::span<const NodeId> avoided) {
  for (NodeId node = 0; node < graph_.size(); ++node)
    narrow(node, role::except(role::right | role::exempt_right));
  for (const NodeId node : avoided) narrow(node, role::except(role::left));
  return propagate();
}

void Assignment::undo(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const auto [node, before] = trail_.back();
    account(node, roles(node), before);
  }
  unfit_.clear();
  crowded_.clear();
  narrowed_.clear();
  swept_at_ = {budget_left(), losses_left()};
}

// Serves both directions, so that undoing cannot drift from doing.
void Assignment::account(NodeId node, Roles from, Roles to) {
  const auto change = [&](auto holds) { return static_cast<int>(holds(to)) - static_cast<int>(holds(from)); };
  roles_[node] = to;
  shared_ += change([](Roles roles) { return (roles & role::either_side) == role::either_side; });
  lost_ += change([](Roles roles) { return roles == role::lost; });
  if (!is_local()) spent_ += change([](Roles roles) { return (roles & role::except(role::paid)) == 0; });
  for (const int side : sides) {
    const Roles member = role::member(side);
    possible_[side] += change([&](Roles roles) { return (roles & member) != 0; });
    const int joined = change([&](Roles roles) { return roles == member; });
    if (joined > 0) members_[side].push_back(node);
    if (joined < 0) members_[side].pop_back();
    if (question_.relief == Relief::links) spent_ += joined * std::max(excess(side, node), 0);
    const int step = change([&](Roles roles) { return counts_against(side, roles); });
    if (step != 0) shift_outside(side, node, step);
  }
  if (is_local()) account_locally(node, from, to);
}

void Assignment::shift_outside(int side, NodeId sender, int step) {
  const auto receivers = graph_.receivers(sender);
  int* const outside = outside_[side].data();
  const Roles member = role::member(side);
  const int threshold = question_.threshold;
  const int limit = outside_limit();
  const bool links_cost = question_.relief == Relief::links;
  int cost = 0;
  if (graph_.is_dense()) {
    work_ += 4 + graph_.size() / 16;
    const Shift shift = shift_by_mask(graph_.size(), graph_.receiver_mask(sender), roles_.data(), member,
                                      step, threshold, limit, outside);
    cost = shift.costly;
    for (const NodeId receiver : step > 0 && shift.unfit != 0 ? receivers : receivers.first(0)) {
      if (outside[receiver] > limit && (roles_[receiver] & member) != 0) unfit_.push_back({receiver, side});
    }
  } else {
    work_ += receivers.size() + 1;
    for (const NodeId receiver : receivers) {
      const int before = outside[receiver];
      outside[receiver] = before + step;
      const int higher = std::max(before, before + step);
      const int roles = roles_[receiver];
      cost += static_cast<int>(roles == member) & static_cast<int>(higher > threshold);
      if (step > 0 && higher > limit && (roles & member) != 0) unfit_.push_back({receiver, side});
    }
  }
  if (links_cost) spent_ += step * cost;
}

bool Assignment::peel() {
  while (!unfit_.empty()) {
    const auto [node, side] = unfit_.back();
    unfit_.pop_back();
    // A member's excess links are already paid for.
    if (links_are_final() && roles_[node] == role::member(side)) continue;
    if (excess(side, node) <= relief_left(node) || (roles_[node] & role::member(side)) == 0) continue;
    if (scribe_ != nullptr) explain_unfit(node, role::member(side), 1, is_local() ? 1 : 0);
    if (!narrow(node, role::except(role::member(side)))) return false;
  }
  return true;
}

// Spending relief lowers what every other node can afford.
bool Assignment::sweep() {
  swept_at_ = {budget_left(), losses_left()};
  work_ += graph_.size() / 2;
  const int limit = outside_limit();
  const Roles used_up = (question_.relief != Relief::links && budget_left() == 0 ? role::paid : 0) |
                        (question_.lost > 0 && losses_left() == 0 ? role::lost : 0);
  if (scribe_ != nullptr) explain_used_up(used_up);
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (used_up != 0 && (roles_[node] & ~used_up) != 0 && !narrow(node, role::except(used_up))) return false;
    for (const int side : sides) {
      if (outside_[side][node] > limit && (roles_[node] & role::member(side)) != 0)
        unfit_.push_back({node, side});
    }
  }
  return true;
}

bool Assignment::force(int side) {
  // With links as relief each tight listener pays for the loss; with nodes, one at its limit is enough.
  const bool links_cost = links_are_final();
  const int affordable = links_cost ? budget_left() : 0;
  work_ += members_[side].size();
  for (const NodeId member : members_[side]) {
    if (excess(side, member) < (links_cost ? 0 : relief_left(member))) continue;
    work_ += graph_.senders(member).size();
    if (scribe_ != nullptr && !links_cost)
      explain_limit({member, 1, is_local() ? 1 : 0}, role::member(side), role::member(side));
    for (const NodeId sender : graph_.senders(member)) {
      if (is_open(side, sender) && tight_listeners_[sender]++ == 0) heard_.push_back(sender);
    }
  }
  bool consistent = true;
  bool has_sum = false;
  for (const NodeId sender : heard_) {
    if (consistent && tight_listeners_[sender] > affordable) {
      if (scribe_ != nullptr && links_cost) {
        if (!std::exchange(has_sum, true)) weigh_members({side, 1 - side}, prices_of_links());
        scribe_->cut(sender, role::except(role::member(side)));
      }
      consistent = narrow(sender, role::member(side));
    }
    tight_listeners_[sender] = 0;
  }
  heard_.clear();
  return consistent;
}

bool Assignment::follow_trust() {
  while (!narrowed_.empty()) {
    const NodeId node = narrowed_.back();
    narrowed_.pop_back();
    for (const int side : sides) {
      const Roles member = role::member(side);
      const auto narrow_all = [&](std::span<const NodeId> nodes, Roles keep) {
        work_ += nodes.size();
        const bool are_senders = (keep & member) != 0;
        return std::ranges::all_of(nodes, [&](NodeId other) {
          if (scribe_ != nullptr && (roles_[other] & ~keep) != 0)
            scribe_->write(Scribe::Step::trust, {are_senders ? other : node, are_senders ? node : other,
                                                 static_cast<std::uint64_t>(side)});
          return narrow(other, keep);
        });
      };
      if (roles_[node] == member && !narrow_all(graph_.trusted_senders(node), member | role::lost))
        return false;
      if ((roles_[node] & (member | role::lost)) == 0 && graph_.trust().has(node) &&
          !narrow_all(graph_.receivers(node), role::except(member)))
        return false;
    }
  }
  return true;
}

bool Assignment::propagate() {
  while (true) {
    if (!is_affordable() || !peel()) return false;
    if (!crowded_.empty() || !narrowed_.empty()) {
      if (!follow_trust() || !propagate_locally()) return false;
      continue;
    }
    if (swept_at_ != std::pair(budget_left(), losses_left())) {
      if (!sweep()) return false;
      continue;
    }
    const std::size_t before = mark();
    if (!force(0) || !force(1)) return false;
    if (mark() == before) return true;
  }
}

}  // namespace iabc::solver
