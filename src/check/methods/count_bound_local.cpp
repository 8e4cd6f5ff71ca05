// The count bound where removals are local. A member has two limits, one on its senders from outside and one
// on those that are removed, and each gets a weight. Half the weight on the second costs nothing: a sender
// that both sides hear is then no cheaper removed than on a side.
#include <cmath>
#include <utility>

#include "check/methods/count_bound.hpp"

namespace iabc::solver {
namespace {

constexpr std::int64_t whole_share = 1024;
constexpr std::int64_t no_such_role = std::int64_t{1} << 60U;

// Tuned on random networks of 50 and 60 nodes. The weights swing wildly at a stride of 4.
constexpr float role_softness = 1;
constexpr float local_stride = 1.5F;
constexpr float outside_bias = 0.5F;
constexpr float removal_bias_per_fault = -0.3F;

}  // namespace

inline std::int64_t CountBound::cheapest_locally(std::size_t place, Roles among) const {
  const Sender& sender = senders_[place];
  const auto unless = [&](Roles wanted) {
    return no_such_role * static_cast<std::int64_t>((sender.roles & among & wanted) == 0);
  };
  const auto [left, right] = sender.pull;
  return std::min({left + right + unless(role::centre), right + unless(role::left),
                   left + unless(role::right), tolls_[place] + unless(role::removed)});
}

// Each sender takes its roles with odds that fall with their cost, and a limit gains weight while it is
// expected to be broken.
void CountBound::tune_locally() {
  odds_.assign(sender_count_, {});
  for (const Row& row : rows_) {
    for (std::uint32_t link = row.begin; link < row.end; ++link) {
      odds_[links_[link]][row.side] += weights_[row.side][row.node];
      odds_[links_[link]][2] += removal_weights_[row.node];
    }
  }
  for (std::size_t place = 0; place < sender_count_; ++place) {
    const NodeId node = senders_[place].node;
    const auto [left, right, toll] = odds_[place];
    const auto cost = [&](Roles role, float value) {
      return (assignment_.roles(node) & role) != 0 ? value : 1e9F;
    };
    std::array chances{cost(role::left, right), cost(role::right, left), cost(role::removed, toll), 0.0F};
    chances[3] = std::min(chances[0], chances[1]) < 1e9F ? 1e9F : cost(role::centre, left + right);
    const float least = std::ranges::min(chances);
    float total = 0;
    for (float& chance : chances)
      total += chance = std::max(1 - (chance - least) / (2 * role_softness), 0.0F);
    odds_[place] = {(chances[1] + chances[3]) / total, (chances[0] + chances[3]) / total, chances[2] / total};
    relief_odds_[0][node] = relief_odds_[1][node] = odds_[place][2] / 2;
  }
  for (const Row& row : rows_) {
    float outside = static_cast<float>(row.settled_excess) + outside_bias;
    float removed = static_cast<float>(-assignment_.relief_left(row.node)) +
                    removal_bias_per_fault * static_cast<float>(question_.budget);
    for (std::uint32_t link = row.begin; link < row.end; ++link) {
      outside += odds_[links_[link]][row.side];
      removed += odds_[links_[link]][2];
    }
    const float step = local_stride / (static_cast<float>(row.end - row.begin) + 0.5F);
    float& weight = weights_[row.side][row.node];
    weight = std::clamp(weight + step * outside, 0.0F, 1.0F);
    removal_weights_[row.node] = std::clamp(removal_weights_[row.node] + step * removed, 0.0F, 1.0F);
  }
}

template <class Shares>
std::int64_t CountBound::find_local_slack(Shares shares_of) {
  for (Sender& sender : std::span(senders_).first(sender_count_))
    sender = {sender.node, assignment_.roles(sender.node), {}, {}, 0};
  tolls_.assign(sender_count_, 0);
  std::int64_t bound = 0;
  for (const Row& row : rows_) {
    const auto [share, removal_share] = shares_of(row);
    const auto weight = static_cast<std::int64_t>(share * whole_share);
    const auto toll = static_cast<std::int64_t>(removal_share * whole_share);
    bound += weight * row.settled_excess - toll * assignment_.relief_left(row.node);
    for (std::uint32_t link = row.begin; link < row.end; ++link) {
      senders_[links_[link]].pull[row.side] += weight;
      senders_[links_[link]].urgency_for[row.side] += share + 0.02F;
      tolls_[links_[link]] += toll;
    }
  }
  for (std::size_t place = 0; place < sender_count_; ++place)
    bound += senders_[place].cost = cheapest_locally(place, role::any);
  return -bound;
}

// A new member adds a row of full weight, with half of it on removals.
void CountBound::probe_locally(int side, std::int64_t slack) {
  const Roles member = role::member(side);
  for (NodeId node = 0; node < graph_.size(); ++node) {
    const Roles roles = assignment_.roles(node);
    std::int64_t loss = (roles & (member | role::lost)) != 0
                            ? 0
                            : ((roles & role::removed) != 0 ? whole_share / 2 : whole_share);
    if (place_[node] != 0) {
      const auto rise = [&](Roles among) {
        return cheapest_locally(place_[node] - 1, among) - senders_[place_[node] - 1].cost;
      };
      loss = std::min({rise(member), rise(role::removed) + whole_share / 2, whole_share});
      if ((roles & member) != 0) burden_[node] += rise(member);
    }
    if (loss == 0) continue;
    for (const NodeId receiver : graph_.receivers(node)) burden_[receiver] += loss;
    assignment_.add_work(graph_.receivers(node).size());
  }
  const std::int64_t allowed = whole_share * question_.threshold + whole_share / 2 * question_.budget;
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (std::exchange(burden_[node], 0) - allowed > slack && assignment_.is_open(side, node))
      verdicts_.emplace_back(node, role::except(member));
  }
}

bool CountBound::tighten_locally() {
  if (find_local_slack([](const Row&) { return std::pair(1.0F, 0.5F); }) < 0) return false;
  tune_locally();
  float heaviest = 1e-3F;
  for (const Row& row : rows_)
    heaviest = std::max({heaviest, weights_[row.side][row.node], removal_weights_[row.node]});
  const std::int64_t slack = find_local_slack([&](const Row& row) {
    return std::pair(weights_[row.side][row.node] / heaviest, removal_weights_[row.node] / heaviest);
  });
  if (slack < 0) return false;
  for (std::size_t place = 0; place < sender_count_; ++place) {
    const Sender& sender = senders_[place];
    Roles keep = sender.roles;
    for (const Roles single : {role::left, role::right, role::centre, role::removed}) {
      if (cheapest_locally(place, single) > sender.cost + slack) keep &= ~single;
    }
    if (keep != sender.roles) verdicts_.emplace_back(sender.node, keep);
  }
  // It visits every node, which pays only where the members hear a fair share of them.
  for (int side = 0; side < 2 && graph_.size() <= 8 * sender_count_; ++side) probe_locally(side, slack);
  return true;
}

}  // namespace iabc::solver
