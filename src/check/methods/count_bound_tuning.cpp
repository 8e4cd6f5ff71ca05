// The choice of the count bound's weights. Nothing here bears on soundness.
#include "check/methods/count_bound.hpp"

namespace iabc::solver {
namespace {

// Tuned on random regular graphs and random digraphs.
constexpr float softness = 1.6F;
constexpr float stride = 1.25F;
constexpr float overload_bias = -0.35F;
/// Out of 256.
constexpr int learning_rate = 51;

constexpr int sure = CountBound::sure_odds;
/// A sender's lean is in units of 1 / `sure`, and beyond this it is certain to join the side.
constexpr int steepest = static_cast<int>(softness * sure);
/// The unit of the expected links from outside.
constexpr int whole_link = 1 << 20;

/// A sender adds `base + slope * lean` to the links that a member can expect from outside, beyond its excess.
IABC_VECTORISED void expect_links(std::size_t count, const int* roles, const int* odds, int side,
                                  int* __restrict base, int* __restrict slope) {
  const int member = role::member(side);
  const int harmful = role::except(role::harmless(side));
  const int steepness = (side == 0 ? -1 : 1) * (whole_link / (2 * steepest));
  for (std::size_t slot = 0; slot < in_blocks(count); ++slot) {
    const int shared = (roles[slot] & role::either_side) == role::either_side ? -1 : 0;
    const int against = ((roles[slot] & member) == 0 ? -1 : 0) & ((roles[slot] & harmful) != 0 ? -1 : 0) &
                        (roles[slot] != role::centre ? -1 : 0);
    const int unrelieved = (sure - odds[slot]) & shared;
    base[slot] = (unrelieved - 2 * (odds[slot] & against)) * (whole_link / sure / 2);
    slope[slot] = unrelieved * steepness / sure;
  }
}

inline int links_expected(int base, int slope, int lean) {
  return base + slope * std::min(std::max(lean, -steepest), +steepest);
}

/// Also makes the change of lean that the row before has left to do.
IABC_VECTORISED int links_expected(std::size_t count, const int* mask, const int* base, const int* slope,
                                   Hearing::Term change, int* __restrict lean) {
  int sum = 0;
  for (std::size_t slot = 0; slot < in_blocks(count); ++slot) {
    lean[slot] += change.mask[slot] & change.value;
    sum += mask[slot] & links_expected(base[slot], slope[slot], lean[slot]);
  }
  return sum;
}

IABC_VECTORISED std::pair<int, int> count_above_and_at(std::size_t count, const int* savings, int price) {
  int above = 0;
  int at = 0;
  for (std::size_t slot = 0; slot < in_blocks(count); ++slot) {
    above += savings[slot] > price ? 1 : 0;
    at += savings[slot] == price ? 1 : 0;
  }
  return {above, at};
}

IABC_VECTORISED void follow_odds(const Hearing& hearing, const int* others, const int* unpaid,
                                 const int* costs, Prices prices, int side, int tied_odds,
                                 int* __restrict odds) {
  const int exempt = role::paid_helper(side) & ~role::removed;
  const int* const roles = hearing.roles();
  const int* const left = hearing.listeners(0);
  const int* const right = hearing.listeners(1);
  for (std::size_t slot = 0, end = in_blocks(hearing.count()); slot < end; ++slot) {
    const int cost = costs[slot];
    const auto if_costs = [cost](int price, int single) { return price == cost ? single : 0; };
    const int taken = if_costs(prices.relief + others[slot], exempt) |
                      if_costs(prices.relief, role::removed) | if_costs(prices.loss, role::lost);
    const int seen = (unpaid[slot] > cost ? sure : tied_odds) & ((roles[slot] & taken) != 0 ? -1 : 0);
    odds[slot] += ((seen - odds[slot]) * learning_rate >> 8) & (left[slot] + right[slot] > 0 ? -1 : 0);
  }
}

}  // namespace

void CountBound::recall_odds() {
  if (hearing_.is_dense()) return;
  for (const int side : sides) {
    for (std::size_t slot = 0; slot < hearing_.count(); ++slot)
      odds_[side][slot] = odds_of_nodes_[side][hearing_.node(slot)];
  }
}

// One pass of coordinate ascent on a smoothed bound: each shared sender leans towards the side that pulls
// harder, and a member gains weight while its expected links from outside exceed the threshold.
void CountBound::tune() {
  const auto rows = hearing_.rows();
  const std::size_t count = hearing_.count();
  const auto full = static_cast<float>(full_);
  for (std::size_t index = 0; index < rows.size(); ++index)
    shares_[index] = static_cast<int>(weights_[rows[index].side][rows[index].node] * full);
  spread_shares();
  int* const lean = pulls_[0].data();
  std::transform(lean, lean + in_blocks(count), pulls_[1].begin(), lean, std::minus());
  int* const base = scratch_[0].data();
  int* const slope = scratch_[1].data();
  Hearing::Term change{base, 0};
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Row& row = rows[index];
    if (index == 0 || row.side != rows[index - 1].side)
      expect_links(count, hearing_.roles(), spends_nodes_ ? relief_odds(row.side) : burden_.data(), row.side,
                   base, slope);
    std::int64_t expected = 0;
    if (hearing_.is_dense()) {
      expected = links_expected(count, graph_.sender_mask(row.node), base, slope, change, lean);
    } else {
      for (const std::uint32_t slot : hearing_.slots_of(row))
        expected += links_expected(base[slot], slope[slot], lean[slot]);
    }
    const float step = stride * 2 * softness / (static_cast<float>(row.shared) + 0.5F);
    float& weight = weights_[row.side][row.node];
    const float rest =
        weight + step * (static_cast<float>(assignment_.excess(row.side, row.node)) + overload_bias);
    weight = std::min(std::max(rest + step / whole_link * static_cast<float>(expected), 0.0F), 1.0F);
    const int gain = (static_cast<int>(weight * full) - shares_[index]) * (row.side == 0 ? 1 : -1);
    if (hearing_.is_dense()) {
      change = {graph_.sender_mask(row.node), gain};
    } else if (gain != 0) {
      for (const std::uint32_t slot : hearing_.slots_of(row)) lean[slot] += gain;
    }
  }
}

// Follows where the bound spends nodes, so that tuning can expect it there.
void CountBound::learn_relief_odds() {
  const int price = may_lose_ ? prices_.loss : prices_.relief;
  const int most = may_lose_ ? assignment_.losses_left() : assignment_.budget_left();
  const auto [above, tied] = count_above_and_at(hearing_.count(), savings_.data(), price);
  const int tied_odds =
      tied == 0 || price == 0 ? 0 : static_cast<int>(std::int64_t{sure} * (most - above) / tied);
  for (const int side : sides) {
    follow_odds(hearing_, pulls(1 - side), unpaid_costs_.data(), costs_.data(), prices_, side, tied_odds,
                odds_[side].data());
    for (std::size_t slot = 0; !hearing_.is_dense() && slot < hearing_.count(); ++slot)
      odds_of_nodes_[side][hearing_.node(slot)] = odds_[side][slot];
  }
}

}  // namespace iabc::solver
