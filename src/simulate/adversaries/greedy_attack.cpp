// The greedy adversary keeps the spread after this round as wide as it can.
#include <algorithm>
#include <array>
#include <limits>

#include "simulate/adversaries/push.hpp"

namespace iabc::simulation {
namespace {

constexpr double nowhere = -std::numeric_limits<double>::infinity();

/// With f links in all, the best round pushes one node up with k of them and another down with the rest.
class GreedyLinks {
 public:
  explicit GreedyLinks(const Scene& scene)
      : scene_(scene),
        pusher_(scene),
        budget_(std::min<std::size_t>(scene.budget, scene.network.link_count())),
        shortlist_size_(std::max<std::size_t>({32, scene.network.node_count() / 256, budget_})) {
    for (NodeId node = 0; node < scene.network.node_count(); ++node) {
      most_on_one_ = std::max(most_on_one_, std::min(budget_, scene.network.in_degree(node)));
    }
  }

  void operator()(const RoundView& view, std::vector<Fault>& faults) {
    push_count_ = 0;
    leaders_.clear();
    for (const bool upwards : {false, true}) measure_candidates(upwards, view);
    spend_leftovers(budget_ - widen_spread(), view);
    for (std::size_t index = 0; index < push_count_; ++index) pusher_.carry_out(pushes_[index], view, faults);
  }

 private:
  struct Leader {
    double reach = nowhere;
    std::size_t push = 0;
  };
  /// The runner-up matters when one node leads in both directions.
  using Podium = std::array<Leader, 2>;

  /// The nodes whose leverage might carry them furthest. On a large network the list is cut, which keeps
  /// the cost of a round in check.
  void shortlist(double sign, const RoundView& view) {
    shortlist_.clear();
    double least = nowhere;
    const auto lies = static_cast<double>(most_on_one_);
    const auto cut = [&] {
      std::sort(shortlist_.begin(), shortlist_.end(), std::greater<>());
      if (shortlist_.size() < shortlist_size_) return;
      shortlist_.resize(shortlist_size_);
      least = shortlist_.back().first;
    };
    const double* const undisturbed = view.undisturbed.data();
    const double* const leverage = scene_.leverage.data();
    for (std::size_t node = 0, count = view.undisturbed.size(); node < count; ++node) {
      const double hope = sign * undisturbed[node] + lies * leverage[node];
      if (hope <= least) continue;
      shortlist_.emplace_back(hope, static_cast<NodeId>(node));
      if (shortlist_.size() == 2 * shortlist_size_) cut();
    }
    cut();
  }

  void measure_candidates(bool upwards, const RoundView& view) {
    const double sign = upwards ? 1 : -1;
    shortlist(sign, view);
    std::vector<Podium>& podiums = podiums_[upwards ? 1 : 0];
    podiums.assign(most_on_one_ + 1, {});
    // Leverage says nothing about lies that are not trimmed.
    const bool bounded = scene_.rule.trimming == Trimming::extremes && budget_ <= scene_.assumed_faults;
    std::size_t measured = 0;
    for (const auto& [hope, node] : shortlist_) {
      // The first few are always measured, so that leftover faults have somewhere to go.
      bool promising = !bounded || measured < budget_;
      for (std::size_t lies = 0; lies < podiums.size() && !promising; ++lies) {
        promising = sign * view.undisturbed[node] + static_cast<double>(lies) * scene_.leverage[node] >
                    podiums[lies][1].reach;
      }
      if (!promising) continue;
      ++measured;
      const Push& push = add_push(node, upwards, view);
      for (std::size_t lies = 0; lies < podiums.size(); ++lies) {
        Leader entrant{push.reach_with(lies), push_count_ - 1};
        for (Leader& leader : podiums[lies]) {
          if (entrant.reach > leader.reach) std::swap(entrant, leader);
        }
      }
    }
  }

  Push& add_push(NodeId node, bool upwards, const RoundView& view) {
    if (push_count_ == pushes_.size()) pushes_.emplace_back();
    pusher_.measure(pushes_[push_count_], node, upwards, view);
    return pushes_[push_count_++];
  }

  /// Returns the faults spent: the fewest that reach the widest spread.
  std::size_t widen_spread() {
    double widest = nowhere;
    std::array<Leader, 2> chosen{};
    for (std::size_t down = 0; down <= most_on_one_; ++down) {
      for (const Leader& low : podiums_[0][down]) {
        for (const Leader& high : podiums_[1][std::min(budget_ - down, most_on_one_)]) {
          if (!(low.reach + high.reach > widest) || pushes_[low.push].node == pushes_[high.push].node)
            continue;
          widest = low.reach + high.reach;
          chosen = {low, high};
        }
      }
    }
    if (widest == nowhere) return 0;
    std::size_t spent = 0;
    for (const Leader& leader : chosen) {
      Push& push = pushes_[leader.push];
      while (push.reach[push.spent] < leader.reach) ++push.spent;
      spent += push.spent;
      leaders_.push_back(leader.push);
      edge_[push.upwards ? 1 : 0] = leader.reach;
    }
    return spent;
  }

  /// Faults that cannot widen this round's spread hold other nodes near its edges, for later rounds.
  void spend_leftovers(std::size_t leftovers, const RoundView& view) {
    pushed_.clear();
    for (const std::size_t leader : leaders_) pushed_.push_back(pushes_[leader].node);
    // A node goes one way only, and a leader that needed no fault must not be pushed back.
    const auto is_open = [&](const Push& push) {
      return push.spent > 0 || std::ranges::find(pushed_, push.node) == pushed_.end() ||
             std::ranges::any_of(leaders_, [&](std::size_t leader) { return &pushes_[leader] == &push; });
    };
    Watch watch(scene_.stop);
    for (NodeId spare = 0; leftovers > 0;) {
      watch.spend(push_count_);
      Push* best = nullptr;
      std::pair<bool, double> best_rank;
      for (Push& push : std::span(pushes_).first(push_count_)) {
        if (!push.has_sound_link()) continue;
        const double reach = push.reach[push.spent + 1];
        const std::pair rank{reach > push.reach[push.spent], reach - edge_[push.upwards ? 1 : 0]};
        if ((best == nullptr || rank > best_rank) && is_open(push)) {
          best = &push;
          best_rank = rank;
        }
      }
      if (best == nullptr) {
        if (spare == view.states.size()) return;
        add_push(spare++, true, view);
        continue;
      }
      if (best->spent++ == 0) pushed_.push_back(best->node);
      --leftovers;
    }
  }

  Scene scene_;
  Pusher pusher_;
  std::size_t budget_;
  std::size_t shortlist_size_;
  std::size_t most_on_one_ = 0;
  std::vector<std::pair<double, NodeId>> shortlist_;
  /// Reused between rounds; the first `push_count_` are current.
  std::vector<Push> pushes_;
  std::size_t push_count_ = 0;
  /// By direction, then by number of faults.
  std::array<std::vector<Podium>, 2> podiums_;
  std::array<double, 2> edge_{};
  std::vector<std::size_t> leaders_;
  std::vector<NodeId> pushed_;
};

/// In the other models the faults need no sharing out: every node is pushed away from the middle.
class GreedyEverywhere {
 public:
  explicit GreedyEverywhere(const Scene& scene) : scene_(scene), pusher_(scene) {}

  void operator()(const RoundView& view, std::vector<Fault>& faults) {
    // Misses and delays go by the present states, and the lies must pull the same way.
    const std::span<const double> sides = scene_.miss > 0 || scene_.lag > 0 ? view.states : view.undisturbed;
    const Range range = honest_range(sides, scene_.faulty_nodes);
    const double middle = range.low / 2 + range.high / 2;
    for (NodeId node = 0; has_local_links(scene_.model) && node < view.states.size(); ++node) {
      const auto lies =
          static_cast<std::uint32_t>(std::min<std::size_t>(scene_.budget, scene_.network.in_degree(node)));
      pusher_.carry_out({node, sides[node] > middle, lies, {}}, view, faults);
    }
    if (!has_faulty_nodes(scene_.model)) return;
    for (const NodeId from : scene_.faulty_nodes) {
      const auto listeners = scene_.receivers->senders(from);
      const auto is_high = [&](NodeId to) { return sides[to] > middle; };
      // A single lie for all is aimed at the half that has fewer of the listeners, which erodes sooner.
      const bool broadcast_up =
          2 * static_cast<std::size_t>(std::ranges::count_if(listeners, is_high)) <= listeners.size();
      for (const NodeId to : listeners) {
        faults.push_back(
            scene_.far_lie_on({from, to}, scene_.is_two_faced() ? is_high(to) : broadcast_up, view.round));
      }
    }
  }

 private:
  Scene scene_;
  Pusher pusher_;
};

Adversary greedy_attack(const Scene& scene, const RunOptions& /*options*/) {
  if (pools_links(scene.model)) return GreedyLinks(scene);
  return GreedyEverywhere(scene);
}

}  // namespace

const AttackEntry attacks::greedy{
    .make = greedy_attack,
    .lie = outward_lie,
    .choice = AttackEntry::Choice::most_heard,
    .wants_leverage = true,
    .story = "An adversary sees every value, and uses {0} where it does most harm."};

}  // namespace iabc::simulation
