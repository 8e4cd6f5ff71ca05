#include "check/methods/count_bound.hpp"

#include <limits>
#include <stdexcept>
#include <utility>

namespace iabc::solver {
namespace {

/// Rows with this share of the greatest weight get all of it.
constexpr float saturation = 0.45F;

inline int unless(int roles, int wanted) { return (roles & wanted) != 0 ? 0 : unavailable; }

inline int within_int(std::int64_t slack) {
  return static_cast<int>(std::min<std::int64_t>(slack, unavailable));
}

/// The arrays of a sum, by slot.
struct Sum {
  std::size_t count;
  const int* roles;
  const int* left;
  const int* right;
};

IABC_VECTORISED void cost_roles(Sum sum, int* __restrict unpaid, int* __restrict paid) {
  for (std::size_t slot = 0; slot < in_blocks(sum.count); ++slot) {
    const int roles = sum.roles[slot];
    const int left = sum.left[slot];
    const int right = sum.right[slot];
    unpaid[slot] = std::min(left + right + unless(roles, role::centre),
                            std::min(right + unless(roles, role::left), left + unless(roles, role::right)));
    paid[slot] = std::min(unless(roles, role::removed), std::min(right + unless(roles, role::exempt_left),
                                                                 left + unless(roles, role::exempt_right)));
  }
}

/// By dying if `of_losses`, and otherwise by a paid role.
IABC_VECTORISED void find_savings(Sum sum, const int* unpaid, const int* paid, Prices prices, bool of_losses,
                                  int* __restrict savings) {
  const int chosen = of_losses ? -1 : 0;
  for (std::size_t slot = 0; slot < in_blocks(sum.count); ++slot) {
    const int dead = unless(sum.roles[slot], role::lost);
    const int by_dying = std::min(+unpaid[slot], paid[slot] + prices.relief) - dead;
    const int by_paying = std::min(+unpaid[slot], dead + prices.loss) - paid[slot];
    savings[slot] = std::max((by_dying & chosen) | (by_paying & ~chosen), 0);
  }
}

/// The least price that at most `most` savings exceed.
IABC_VECTORISED int least_price(std::size_t count, const int* savings, int most) {
  int low = 0;
  int high = unavailable;
  // Each pass moves an end to a saving, so there are about as many as it takes to bisect the distinct ones.
  for (int pivot = 0; low < high; pivot = low + (high - low) / 2) {
    int above = 0;
    int next = unavailable;
    int previous = 0;
    int greatest = 0;
    for (std::size_t slot = 0; slot < in_blocks(count); ++slot) {
      const int saving = savings[slot];
      const int is_above = saving > pivot ? -1 : 0;
      above -= is_above;
      next = std::min(next, (saving & is_above) | (unavailable & ~is_above));
      previous = std::max(previous, saving & ~is_above);
      greatest = std::max(greatest, saving);
    }
    low = above > most ? next : low;
    high = above > most ? std::min(high, greatest) : previous;
  }
  return low;
}

IABC_VECTORISED std::int64_t add_cheapest(Sum sum, const int* unpaid, const int* paid, Prices prices,
                                          int* __restrict costs) {
  std::int64_t total = 0;
  for (std::size_t slot = 0; slot < in_blocks(sum.count); ++slot) {
    costs[slot] = std::min(+unpaid[slot], std::min(paid[slot] + prices.relief,
                                                   unless(sum.roles[slot], role::lost) + prices.loss));
    total += costs[slot];
  }
  return total;
}

/// Returns whether that changes any slot's roles.
IABC_VECTORISED bool keep_affordable(Sum sum, const int* costs, Prices prices, int slack,
                                     int* __restrict kept) {
  int changes = 0;
  for (std::size_t slot = 0; slot < in_blocks(sum.count); ++slot) {
    const int limit = costs[slot] + slack;
    const auto if_within = [limit](int cost, int single) { return cost <= limit ? single : 0; };
    const int left = sum.left[slot];
    const int right = sum.right[slot];
    const int spent =
        sum.roles[slot] & (if_within(prices.relief + right, role::exempt_left) |
                           if_within(prices.relief + left, role::exempt_right) |
                           if_within(prices.relief, role::removed) | if_within(prices.loss, role::lost));
    const int unspent = sum.roles[slot] & (if_within(right, role::left) | if_within(left, role::right) |
                                           if_within(left + right, role::centre));
    // A node left with only the two exempt roles would be paid for before it helps either side, and
    // Assignment does not account for that. The same goes for a paid role and death.
    kept[slot] = spent | unspent | ((spent & (spent - 1)) != 0 ? role::centre : 0);
    changes |= kept[slot] ^ sum.roles[slot];
  }
  return changes != 0;
}

/// What each sender would cost a new member beyond what its excess says, and what joining would cost itself.
/// `others` is the pull of the other side.
IABC_VECTORISED void find_reluctance(Sum sum, const int* others, const int* costs, Prices prices, int side,
                                     int helping, int weight, int* __restrict losses, int* __restrict own) {
  const int member = role::member(side);
  const int exempt = role::paid_helper(side) & ~role::removed;
  for (std::size_t slot = 0; slot < in_blocks(sum.count); ++slot) {
    const int roles = sum.roles[slot] & helping;
    const int other = others[slot];
    const int paid = prices.relief + std::min(other + unless(roles, exempt), unless(roles, role::removed));
    const int cheapest =
        std::min(other + unless(roles, member), std::min(paid, prices.loss + unless(roles, role::lost)));
    const int open = (roles & member) != 0 ? -1 : 0;
    // The excess has the full weight of those that cannot be members.
    losses[slot] = std::min(cheapest - costs[slot], weight) - (weight & ~open);
    own[slot] = (other - costs[slot]) & open;
  }
}

inline bool is_overburdened(int roles, int member, int load, int limit) {
  return (static_cast<int>((roles & member) != 0) & static_cast<int>(roles != member) &
          static_cast<int>(load > limit)) != 0;
}

/// If none is, it also clears the burdens.
IABC_VECTORISED bool is_any_overburdened(std::size_t nodes, const int* roles, const int* outside, int member,
                                         int weight, int limit, int* __restrict burden) {
  int found = 0;
  for (std::size_t node = 0; node < in_blocks(nodes); ++node) {
    const int is_over =
        is_overburdened(roles[node], member, burden[node] + weight * outside[node], limit) ? -1 : 0;
    found |= is_over;
    burden[node] = is_over;
  }
  return found != 0;
}

}  // namespace

CountBound::CountBound(const Graph& graph, const Question& question, Assignment& assignment)
    : graph_(graph),
      question_(question),
      assignment_(assignment),
      hearing_(graph, question, assignment),
      full_(hearing_.full_weight()),
      weights_{std::vector<float>(graph.size(), 0.5F), std::vector<float>(graph.size(), 0.5F)},
      removal_weights_(question.relief == Relief::local_removal ? graph.size() : 0, 0.25F),
      burden_(slots_for(graph.size())),
      pulls_{burden_, burden_},
      odds_(pulls_),
      unpaid_costs_(burden_),
      paid_costs_(burden_),
      costs_(burden_),
      savings_(burden_),
      scratch_{burden_, burden_} {
  if (!hearing_.is_dense()) odds_of_nodes_ = odds_;
}

bool CountBound::tighten() {
  hearing_.gather();
  verdicts_.clear();
  explained_ = 0;
  if (question_.relief == Relief::local_removal) return tighten_locally() && apply_verdicts();
  may_lose_ = assignment_.losses_left() > 0;
  spends_nodes_ = !assignment_.links_are_final();
  const auto rows = hearing_.rows();
  shares_.resize(rows.size());
  if (spends_nodes_) {
    // Tuning takes weight off a member once it expects relief for it. Yet members that need relief in
    // different places add up, so those also get a bound of their own.
    int any = 0;
    for (std::size_t index = 0; index < rows.size(); ++index)
      any |= shares_[index] = assignment_.excess(rows[index].side, rows[index].node) > 0 ? full_ : 0;
    if (any != 0) spread_shares();
    if (any != 0 && !draw_verdicts(find_slack())) return false;
    // In dense networks, equal weights often beat its guess too.
    std::ranges::fill(shares_, full_);
    for (const int side : sides)
      std::transform(hearing_.listeners(side), hearing_.listeners(side) + in_blocks(hearing_.count()),
                     pulls_[side].begin(), [full = full_](int links) { return full * links; });
    if (find_slack() < 0) return explain_refutation();
  }
  recall_odds();
  tune();
  float heaviest = 1e-3F;
  for (const Row& row : rows) heaviest = std::max(heaviest, weights_[row.side][row.node]);
  const float scale = static_cast<float>(full_) / (saturation * heaviest);
  for (std::size_t index = 0; index < rows.size(); ++index)
    shares_[index] = std::min(static_cast<int>(weights_[rows[index].side][rows[index].node] * scale), full_);
  spread_shares();
  const std::int64_t slack = find_slack();
  if (spends_nodes_) learn_relief_odds();
  return draw_verdicts(slack) && apply_verdicts();
}

void CountBound::spread_shares() {
  for (const int side : sides) hearing_.spread(side, shares_, pulls_[side].data());
}

bool CountBound::apply_verdicts() {
  return std::ranges::all_of(
      verdicts_, [&](const auto& verdict) { return assignment_.narrow(verdict.first, verdict.second); });
}

bool CountBound::draw_verdicts(std::int64_t slack) {
  if (slack < 0) return explain_refutation();
  rule_out_roles(slack);
  explain_verdicts();
  // A paid sender would be worth more than its price to a new member that hears it twice.
  if (spends_nodes_ && graph_.network().has_parallel_links()) return true;
  for (const int side : sides) probe(side, slack);
  return true;
}

// Each price is the least at which no more senders want the roles than there is room for.
void CountBound::price_roles() {
  const Sum sum{hearing_.count(), hearing_.roles(), pulls(0), pulls(1)};
  const auto price = [&](bool of_losses, int most) {
    find_savings(sum, unpaid_costs_.data(), paid_costs_.data(), prices_, of_losses, savings_.data());
    return least_price(sum.count, savings_.data(), most);
  };
  const bool pays_nodes = question_.relief != Relief::links;
  prices_ = {};
  // Each depends on the other, and a death is worth at least what a paid role is.
  if (pays_nodes && may_lose_) {
    prices_.loss = unavailable;
    prices_.relief = price(false, assignment_.budget_left() + assignment_.losses_left() / 2);
    prices_.loss = price(true, assignment_.losses_left());
  }
  if (pays_nodes) prices_.relief = price(false, assignment_.budget_left());
  if (may_lose_) prices_.loss = price(true, assignment_.losses_left());
}

std::int64_t CountBound::find_slack() {
  const Sum sum{hearing_.count(), hearing_.roles(), pulls(0), pulls(1)};
  cost_roles(sum, unpaid_costs_.data(), paid_costs_.data());
  price_roles();
  explained_rise_.reset();
  // One link costs a full weight.
  std::int64_t slack =
      (question_.relief == Relief::links ? std::int64_t{full_} * question_.budget
                                         : std::int64_t{prices_.relief} * assignment_.budget_left()) +
      std::int64_t{prices_.loss} * assignment_.losses_left();
  const auto rows = hearing_.rows();
  for (std::size_t index = 0; index < rows.size(); ++index)
    slack -= std::int64_t{shares_[index]} * rows[index].settled_excess;
  return slack - add_cheapest(sum, unpaid_costs_.data(), paid_costs_.data(), prices_, costs_.data());
}

void CountBound::rule_out_roles(std::int64_t slack) {
  const Sum sum{hearing_.count(), hearing_.roles(), pulls(0), pulls(1)};
  int* const kept = scratch_[0].data();
  if (!keep_affordable(sum, costs_.data(), prices_, within_int(slack), kept)) return;
  for (std::size_t slot = 0; slot < sum.count; ++slot) {
    if (kept[slot] == sum.roles[slot]) continue;
    if ((kept[slot] & ~sum.roles[slot]) != 0)
      throw std::logic_error("a node with two paid roles has lost the centre");
    verdicts_.emplace_back(hearing_.node(slot), static_cast<Roles>(kept[slot]));
  }
}

// A new member adds a row, and each of its senders then costs the lesser of the row's weight and the loss
// from changing to a role that helps it. Where paid roles have a price, a row of at most that weight leaves
// it as it is. Otherwise the price rises by the row's weight.
void CountBound::probe(int side, std::int64_t slack) {
  const Roles member = role::member(side);
  const int paid_left = question_.relief == Relief::links ? 0 : assignment_.budget_left();
  const int price =
      may_lose_ ? (paid_left > 0 ? std::min(prices_.relief, prices_.loss) : prices_.loss) : prices_.relief;
  const bool priced = price > 0;
  const int weight = priced ? std::min(full_, price) : full_;
  const int rise = priced || !spends_nodes_ ? 0 : weight;
  const Sum sum{hearing_.count(), hearing_.roles(), pulls(0), pulls(1)};
  int* const losses = scratch_[0].data();
  int* const burden = burden_.data();
  find_reluctance(sum, pulls(1 - side), costs_.data(), prices_, side, priced ? role::harmless(side) : member,
                  weight, losses, scratch_[1].data());
  const std::size_t visited = hearing_.tell_receivers(losses, scratch_[1].data(), burden);
  assignment_.add_work(visited);
  const std::int64_t allowed =
      std::int64_t{question_.threshold} + (priced ? 0 : paid_left + assignment_.losses_left());
  const int limit = within_int(slack + weight * allowed);
  const int* const roles = assignment_.all_roles();
  const int* const outside = assignment_.all_outside(side);
  if (priced || hearing_.is_dense() || graph_.size() <= 8 * visited) {
    if (!is_any_overburdened(graph_.size(), roles, outside, member, weight, limit, burden)) return;
    for (NodeId node = 0; node < graph_.size(); ++node) {
      if (std::exchange(burden[node], 0) != 0) verdicts_.emplace_back(node, role::except(member));
    }
    return explain_verdicts(weight, 0, rise);
  }
  const auto judge = [&](NodeId node) {
    if (is_overburdened(roles[node], member, std::exchange(burden[node], 0) + weight * outside[node], limit))
      verdicts_.emplace_back(node, role::except(member));
  };
  for (std::size_t slot = 0; slot < sum.count; ++slot) {
    judge(hearing_.node(slot));
    if (losses[slot] != 0) std::ranges::for_each(graph_.receivers(hearing_.node(slot)), judge);
  }
  explain_verdicts(weight, 0, rise);
}

void CountBound::explain_sum(int rise_of_prices) {
  Scribe& scribe = *assignment_.scribe();
  const Prices prices{question_.relief == Relief::links ? full_ : prices_.relief + rise_of_prices,
                      prices_.loss + rise_of_prices};
  const auto before = std::exchange(explained_rise_, rise_of_prices);
  if (before == rise_of_prices) return;
  if (before) return scribe.reprice(prices);
  const auto rows = hearing_.rows();
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const int removals = removal_shares_.empty() ? 0 : removal_shares_[index];
    if (shares_[index] > 0 || removals > 0)
      scribe.rows().push_back({rows[index].node, shares_[index], removals});
  }
  scribe.weigh(prices);
}

void CountBound::explain_verdicts(int outside, int removals, int rise_of_prices) {
  Scribe* const scribe = assignment_.scribe();
  if (scribe == nullptr || explained_ == verdicts_.size()) return;
  explain_sum(rise_of_prices);
  if (outside > 0) scribe->set_own_weights(outside, removals);
  for (; explained_ < verdicts_.size(); ++explained_)
    scribe->cut(verdicts_[explained_].first, role::except(verdicts_[explained_].second));
}

bool CountBound::explain_refutation() {
  if (assignment_.scribe() != nullptr) explain_sum(0);
  return false;
}

}  // namespace iabc::solver
