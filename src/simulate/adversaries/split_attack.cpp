// The attack of Theorem 1: lie low to one group and high to the other. Given a witness that the budget
// covers, and groups that start at two values, no member ever moves.
#include <algorithm>

#include "simulate/adversaries/push.hpp"

namespace iabc::simulation {
namespace {

class SplitAttack {
 public:
  SplitAttack(const Scene& scene, Witness split) : scene_(scene), split_(std::move(split)), pusher_(scene) {}

  void operator()(const RoundView& view, std::vector<Fault>& faults) {
    if (upwards_.empty()) take_sides(view);
    if (has_faulty_nodes(scene_.model)) {
      for (const NodeId from : scene_.faulty_nodes) {
        for (const NodeId to : scene_.receivers->senders(from))
          faults.push_back(
              scene_.far_lie_on({from, to}, upwards_[scene_.is_two_faced() ? to : from], view.round));
      }
      return;
    }
    if (pools_links(scene_.model) && split_.faulty_links.size() <= scene_.budget && is_witness_) {
      for (std::size_t index = 0; index < split_.faulty_links.size(); ++index) {
        const Link link = split_.faulty_links[index];
        faults.push_back({link, far_lie(scene_.inputs, upwards_[link.to]), split_.faulty_link_number(index)});
      }
      return;
    }
    push_members(view, faults);
  }

 private:
  /// The group that starts higher is pushed up.
  void take_sides(const RoundView& view) {
    const auto mean = [&](const std::vector<NodeId>& group) {
      double total = 0;
      for (const NodeId node : group) total += view.states[node] / static_cast<double>(group.size());
      return total;
    };
    const bool right_is_high = mean(split_.right) >= mean(split_.left);
    upwards_.assign(view.states.size(), !right_is_high);
    if (pools_links(scene_.model) || !scene_.is_two_faced()) fit_to_network();
    for (const NodeId node : split_.right) upwards_[node] = right_is_high;
  }

  /// In a network that moves, the same groups need other links in each round, or the liars on other sides.
  void fit_to_network() {
    const Threat threat(
        {.model = scene_.model, .faults = scene_.assumed_faults, .lose = max_nodes, .miss = scene_.miss});
    is_witness_ = !find_flaw_under(scene_.network, split_, threat);
    if (is_witness_) return;
    const Network& heard = scene_.whole != nullptr ? *scene_.whole : scene_.network;
    const Rule rule = scene_.rule.trimming == Trimming::extremes ? Rule::trimmed : Rule::wmsr;
    Witness fitted = refitted(heard, split_, threat, rule);
    is_witness_ =
        !find_flaw_for_rule(heard, fitted, threat, rule) &&
        std::ranges::all_of(fitted.faulty_links, [&](Link link) { return scene_.network.has_link(link); });
    if (is_witness_) split_ = std::move(fitted);
  }

  /// Where the budget cannot hold every member, it goes to those that it moves most.
  void push_members(const RoundView& view, std::vector<Fault>& faults) {
    pushes_.resize(split_.left.size() + split_.right.size());
    auto next = pushes_.begin();
    for (const auto* group : {&split_.left, &split_.right}) {
      for (const NodeId node : *group) pusher_.measure(*next++, node, upwards_[node], view);
    }
    const auto gain = [](const Push& push) {
      return push.has_sound_link() ? push.reach[push.spent + 1] - push.reach[push.spent] : -1;
    };
    for (std::uint32_t spent = 0; pools_links(scene_.model) && spent < scene_.budget; ++spent) {
      Push& best = *std::ranges::max_element(pushes_, {}, gain);
      if (!best.has_sound_link()) break;
      ++best.spent;
    }
    for (Push& push : pushes_) {
      if (has_local_links(scene_.model)) push.spent = static_cast<std::uint32_t>(push.reach.size() - 1);
      pusher_.carry_out(push, view, faults);
    }
  }

  Scene scene_;
  Witness split_;
  Pusher pusher_;
  bool is_witness_ = false;
  std::vector<bool> upwards_;
  std::vector<Push> pushes_;
};

Adversary split_attack(const Scene& scene, const RunOptions& options) {
  return SplitAttack(scene, options.split.value());
}

}  // namespace

const AttackEntry attacks::split{.make = split_attack,
                                 .lie = outward_lie,
                                 .choice = AttackEntry::Choice::of_the_split,
                                 .story = "An adversary with {0} tries to hold two groups apart."};

}  // namespace iabc::simulation
