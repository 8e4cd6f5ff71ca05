#include "check/methods/spectral_start.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <set>

namespace iabc::solver {
namespace {

constexpr int most_passes = 30;
/// Of the nodes, for a group.
constexpr std::array group_shares{0.33, 0.12, 0.45, 0.03, 0.22};

/// The highest first.
std::vector<NodeId> ranked(const std::vector<float>& scores) {
  std::vector<NodeId> order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), [&](NodeId node) { return scores[node]; });
  return order;
}

}  // namespace

std::uint64_t SpectralStart::attempt_cost() const {
  return most_passes * Beliefs::pass_cost(graph_, question_.threshold);
}

std::optional<Solution> SpectralStart::run(const std::vector<std::vector<float>>& hints, std::uint64_t effort,
                                           const Deadline& deadline) {
  allowed_work_ += effort;
  while (work_ + attempt_cost() <= allowed_work_ && attempts_ < 2 * hints.size() * group_shares.size() &&
         !deadline.passed()) {
    const std::size_t end = attempts_ / group_shares.size();
    std::vector<float> hint = hints[end / 2];
    for (float& value : hint) value *= end % 2 == 0 ? 1 : -1;
    const double share = group_shares[attempts_++ % group_shares.size()];
    if (auto solution = attempt(hint, share, deadline)) return solution;
  }
  return std::nullopt;
}

std::optional<Solution> SpectralStart::attempt(const std::vector<float>& hint, double share,
                                               const Deadline& deadline) {
  const int budget = question_.relief == Relief::removal ? 0 : question_.budget;
  const Group left = find_group(hint, std::vector<bool>(graph_.size()), share, budget, deadline);
  if (left.size == 0) return std::nullopt;
  std::vector<bool> rest = left.members;
  rest.flip();
  std::vector<float> opposite = hint;
  for (float& value : opposite) value = -value;
  Group right = peel(rest, opposite, budget - left.cost);
  if (right.size == 0) right = find_group(opposite, left.members, share, budget - left.cost, deadline);
  if (right.size == 0) return std::nullopt;
  Solution solution = solution_of(left, right);
  return respects(graph_.trust(), graph_.network(), solution) ? std::optional(std::move(solution))
                                                              : std::nullopt;
}

SpectralStart::Group SpectralStart::find_group(const std::vector<float>& hint,
                                               const std::vector<bool>& barred, double share, int budget,
                                               const Deadline& deadline) {
  const double wanted = std::max(share * graph_.size(), 2.0);
  std::vector<float> odds(graph_.size(), 1);
  const std::vector<NodeId> by_hint = ranked(hint);
  for (std::size_t place = 0; static_cast<double>(place) < wanted; ++place)
    odds[by_hint[place]] = static_cast<float>(4 / share);
  Beliefs beliefs(graph_, question_.threshold, share, barred, odds);
  for (int pass = 0; pass < most_passes && !deadline.passed(); ++pass) {
    work_ += Beliefs::pass_cost(graph_, question_.threshold);
    if (beliefs.pass() < 0.01) break;
  }
  const std::vector<float> belief = beliefs.log_odds();
  const std::vector<NodeId> order = ranked(belief);
  std::vector<bool> members(graph_.size());
  std::size_t place = 0;
  Group best;
  for (const double margin : {0.8, 1.0, 1.1, 1.25, 1.5}) {
    for (; place < graph_.size() && static_cast<double>(place) < margin * wanted; ++place)
      members[order[place]] = !barred[order[place]];
    for (const int allowed : std::set{0, budget / 2, budget}) {
      Group group = peel(members, belief, allowed);
      if (group.size > 0 && (best.size == 0 || group.cost < best.cost)) best = std::move(group);
    }
  }
  return best;
}

// Drops costly members, the least believed first, until the budget covers those that are left.
SpectralStart::Group SpectralStart::peel(std::vector<bool> members, const std::vector<float>& belief,
                                         int budget) {
  work_ += 2 * graph_.network().link_count();
  const auto cost_of = [&](int excess) {
    return std::max(question_.relief == Relief::links ? excess : std::min(excess, 1), 0);
  };
  Group group{std::move(members)};
  std::vector<int> excess(graph_.size(), -question_.threshold);
  std::priority_queue<std::pair<float, NodeId>> costly;
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (!group.members[node]) continue;
    for (const NodeId sender : graph_.senders(node)) excess[node] += group.members[sender] ? 0 : 1;
    ++group.size;
    group.cost += cost_of(excess[node]);
    if (excess[node] > 0) costly.emplace(-belief[node], node);
  }
  while (!costly.empty() && (group.cost > budget || costly.size() == group.size)) {
    const NodeId node = costly.top().second;
    costly.pop();
    group.members[node] = false;
    --group.size;
    group.cost -= cost_of(excess[node]);
    for (const NodeId receiver : graph_.receivers(node)) {
      if (!group.members[receiver]) continue;
      group.cost += cost_of(excess[receiver] + 1) - cost_of(excess[receiver]);
      if (++excess[receiver] == 1) costly.emplace(-belief[receiver], receiver);
    }
  }
  return group;
}

Solution SpectralStart::solution_of(const Group& left, const Group& right) const {
  Solution solution(graph_.size(), role::centre);
  for (const int side : sides) {
    const std::vector<bool>& members = (side == 0 ? left : right).members;
    for (NodeId node = 0; node < graph_.size(); ++node) {
      if (!members[node]) continue;
      const bool exempt = question_.relief == Relief::exemption &&
                          std::ranges::count_if(graph_.senders(node), [&](NodeId sender) {
                            return !members[sender];
                          }) > question_.threshold;
      solution[node] = exempt ? role::paid_helper(side) & ~role::removed : role::member(side);
    }
  }
  return solution;
}

}  // namespace iabc::solver
