// The count bound where removals are local. A member has two limits, one on its senders from outside and one
// on those that are removed, and each gets a weight. Half the weight on the second costs nothing: a sender
// that both sides hear is then no cheaper removed than on a side.
#include <cmath>
#include <utility>

#include "check/methods/count_bound.hpp"

namespace iabc::solver {
namespace {

// Tuned on random networks of 50 and 60 nodes. The weights swing wildly at a stride of 4.
constexpr float role_softness = 1;
constexpr float local_stride = 1.5F;
constexpr float outside_bias = 0.5F;
constexpr float removal_bias_per_fault = -0.3F;

}  // namespace

inline int CountBound::cheapest_locally(std::size_t slot, Roles among) const {
  const auto unless = [roles = hearing_.roles()[slot] & among](Roles wanted) {
    return unavailable * static_cast<int>((roles & wanted) == 0);
  };
  const int left = pulls_[0][slot];
  const int right = pulls_[1][slot];
  return std::min({left + right + unless(role::centre), right + unless(role::left),
                   left + unless(role::right), tolls_[slot] + unless(role::removed)});
}

// Each sender takes its roles with odds that fall with their cost, and a limit gains weight while it is
// expected to be broken.
void CountBound::tune_locally() {
  chances_.assign(hearing_.count(), {});
  for (const Row& row : hearing_.rows()) {
    for (const std::uint32_t slot : hearing_.slots_of(row)) {
      chances_[slot][row.side] += weights_[row.side][row.node];
      chances_[slot][2] += removal_weights_[row.node];
    }
  }
  for (std::size_t slot = 0; slot < hearing_.count(); ++slot) {
    const auto [left, right, toll] = chances_[slot];
    const auto cost = [&](Roles role, float value) {
      return (hearing_.roles()[slot] & role) != 0 ? value : 1e9F;
    };
    std::array chances{cost(role::left, right), cost(role::right, left), cost(role::removed, toll), 0.0F};
    chances[3] = std::min(chances[0], chances[1]) < 1e9F ? 1e9F : cost(role::centre, left + right);
    const float least = std::ranges::min(chances);
    float total = 0;
    for (float& chance : chances)
      total += chance = std::max(1 - (chance - least) / (2 * role_softness), 0.0F);
    chances_[slot] = {(chances[1] + chances[3]) / total, (chances[0] + chances[3]) / total,
                      chances[2] / total};
    odds_[0][slot] = odds_[1][slot] = static_cast<int>(chances_[slot][2] * sure_odds / 2);
  }
  for (const Row& row : hearing_.rows()) {
    float outside = static_cast<float>(row.settled_excess) + outside_bias;
    float removed = static_cast<float>(-assignment_.relief_left(row.node)) +
                    removal_bias_per_fault * static_cast<float>(question_.budget);
    for (const std::uint32_t slot : hearing_.slots_of(row)) {
      outside += chances_[slot][row.side];
      removed += chances_[slot][2];
    }
    const float step = local_stride / (static_cast<float>(row.end - row.begin) + 0.5F);
    float& weight = weights_[row.side][row.node];
    weight = std::clamp(weight + step * outside, 0.0F, 1.0F);
    removal_weights_[row.node] = std::clamp(removal_weights_[row.node] + step * removed, 0.0F, 1.0F);
  }
}

template <class Shares>
std::int64_t CountBound::find_local_slack(Shares shares_of) {
  for (const int side : sides) std::fill_n(pulls_[side].begin(), in_blocks(hearing_.count()), 0);
  tolls_.assign(hearing_.count(), 0);
  shares_.clear();
  removal_shares_.clear();
  explained_rise_.reset();
  std::int64_t bound = 0;
  for (const Row& row : hearing_.rows()) {
    const auto [share, removal_share] = shares_of(row);
    const auto weight = static_cast<int>(share * static_cast<float>(full_));
    const auto toll = static_cast<int>(removal_share * static_cast<float>(full_));
    shares_.push_back(weight);
    removal_shares_.push_back(toll);
    bound +=
        std::int64_t{weight} * row.settled_excess - std::int64_t{toll} * assignment_.relief_left(row.node);
    for (const std::uint32_t slot : hearing_.slots_of(row)) {
      pulls_[row.side][slot] += weight;
      tolls_[slot] += toll;
    }
  }
  for (std::size_t slot = 0; slot < hearing_.count(); ++slot)
    bound += costs_[slot] = cheapest_locally(slot, role::any);
  return -bound;
}

// A new member adds a row of full weight, with half of it on removals.
void CountBound::probe_locally(int side, std::int64_t slack) {
  const Roles member = role::member(side);
  const int half = full_ / 2;
  for (NodeId node = 0; node < graph_.size(); ++node) {
    const Roles roles = assignment_.roles(node);
    int loss = (roles & (member | role::lost)) != 0 ? 0 : ((roles & role::removed) != 0 ? half : full_);
    if (const auto slot = hearing_.slot_of(node)) {
      const auto rise = [&](Roles among) { return cheapest_locally(*slot, among) - costs_[*slot]; };
      loss = std::min({rise(member), rise(role::removed) + half, full_});
      if ((roles & member) != 0) burden_[node] += rise(member);
    }
    if (loss == 0) continue;
    for (const NodeId receiver : graph_.receivers(node)) burden_[receiver] += loss;
    assignment_.add_work(graph_.receivers(node).size());
  }
  const std::int64_t allowed =
      std::int64_t{full_} * question_.threshold + std::int64_t{half} * question_.budget;
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (std::exchange(burden_[node], 0) - allowed > slack && assignment_.is_open(side, node))
      verdicts_.emplace_back(node, role::except(member));
  }
  explain_verdicts(full_, half);
}

bool CountBound::tighten_locally() {
  if (find_local_slack([](const Row&) { return std::pair(1.0F, 0.5F); }) < 0) return explain_refutation();
  tune_locally();
  float heaviest = 1e-3F;
  for (const Row& row : hearing_.rows())
    heaviest = std::max({heaviest, weights_[row.side][row.node], removal_weights_[row.node]});
  const std::int64_t slack = find_local_slack([&](const Row& row) {
    return std::pair(weights_[row.side][row.node] / heaviest, removal_weights_[row.node] / heaviest);
  });
  if (slack < 0) return explain_refutation();
  for (std::size_t slot = 0; slot < hearing_.count(); ++slot) {
    auto keep = static_cast<Roles>(hearing_.roles()[slot]);
    for (const Roles single : {role::left, role::right, role::centre, role::removed}) {
      if (cheapest_locally(slot, single) > costs_[slot] + slack) keep &= ~single;
    }
    if (keep != hearing_.roles()[slot]) verdicts_.emplace_back(hearing_.node(slot), keep);
  }
  explain_verdicts();
  // It visits every node, which pays only where the members hear a fair share of them.
  for (int side = 0; side < 2 && graph_.size() <= 8 * hearing_.count(); ++side) probe_locally(side, slack);
  return true;
}

}  // namespace iabc::solver
