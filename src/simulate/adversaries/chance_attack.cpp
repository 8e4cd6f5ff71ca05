// The adversaries that choose their links by chance, and differ only in what those deliver.
#include <algorithm>
#include <limits>

#include "core/network/parallel.hpp"
#include "core/support/random.hpp"
#include "simulate/adversaries/attack.hpp"

namespace iabc::simulation {
namespace {

class ChanceAttack {
 public:
  ChanceAttack(const Scene& scene, const AttackEntry& attack)
      : scene_(scene), attack_(attack), random_(scene.seed, 1) {
    if (!pools_links(scene.model)) return;
    links_up_to_.reserve(scene.network.node_count());
    std::size_t links = 0;
    for (NodeId node = 0; node < scene.network.node_count(); ++node) {
      links_up_to_.push_back(static_cast<std::uint32_t>(links += scene.network.in_degree(node)));
    }
  }

  void operator()(const RoundView& view, std::vector<Fault>& faults) {
    const Network& network = scene_.network;
    range_ = honest_range(view.states, scene_.faulty_nodes);
    const auto corrupt = [&](NodeId to, std::size_t place) {
      const auto senders = network.senders(to);
      faults.push_back({{senders[place], to}, lie(view.states[to]), link_number(senders, place)});
    };
    if (pools_links(scene_.model)) {
      for (const std::uint32_t link : sample(network.link_count())) {
        const NodeId to = receiver_of(link);
        corrupt(to, links_up_to_[to] - 1 - link);
      }
    }
    for (NodeId to = 0; has_local_links(scene_.model) && to < network.node_count(); ++to) {
      for (const std::uint32_t link : sample(network.in_degree(to))) corrupt(to, link);
    }
    if (!has_faulty_nodes(scene_.model)) return;
    for (const NodeId from : scene_.faulty_nodes) {
      const std::optional<double> broadcast = lie(random_.chance(0.5) ? range_.low : range_.high);
      for (const NodeId to : scene_.receivers->senders(from)) {
        faults.push_back({{from, to}, broadcasts(scene_.model) ? broadcast : lie(view.states[to])});
      }
    }
  }

 private:
  /// A binary search with no branch, since each would go either way.
  NodeId receiver_of(std::uint32_t link) const {
    std::size_t first = 0;
    for (std::size_t count = links_up_to_.size(); count > 1; count -= count / 2)
      first += static_cast<std::size_t>(links_up_to_[first + count / 2 - 1] <= link) * (count / 2);
    return static_cast<NodeId>(first);
  }

  /// As many distinct numbers below `population` as the budget allows, by Floyd's method.
  const std::vector<std::uint32_t>& sample(std::size_t population) {
    sample_.clear();
    for (std::size_t top = population - std::min<std::size_t>(scene_.budget, population); top < population;
         ++top) {
      const auto pick = static_cast<std::uint32_t>(random_.below(top + 1));
      const auto place = std::ranges::lower_bound(sample_, pick);
      if (place != sample_.end() && *place == pick) {
        sample_.push_back(static_cast<std::uint32_t>(top));
      } else {
        sample_.insert(place, pick);
      }
    }
    return sample_;
  }

  std::optional<double> lie(double receiver_state) {
    return attack_.lie({receiver_state, range_, scene_.inputs}, random_);
  }

  Scene scene_;
  const AttackEntry& attack_;
  Random random_;
  Range range_{};
  std::vector<std::uint32_t> links_up_to_;
  std::vector<std::uint32_t> sample_;
};

std::optional<double> no_value(const Target& /*target*/, Random& /*random*/) { return std::nullopt; }

/// From a range three times as wide as the states', so that some lies are kept and some trimmed.
std::optional<double> random_lie(const Target& target, Random& random) {
  constexpr double largest = std::numeric_limits<double>::max();
  const auto [low, high] = target.states;
  return std::clamp((low / 2 + high / 2) + (high / 2 - low / 2) * (6 * random.unit() - 3), -largest, largest);
}

std::optional<double> extreme_lie(const Target& target, Random& /*random*/) {
  return target.is_high() ? 1e308 : -1e308;
}

}  // namespace

Adversary dropping_attack(const Scene& scene) { return ChanceAttack(scene, attacks::drop); }

Adversary chance_attack(const Scene& scene, const RunOptions& options) {
  return ChanceAttack(scene, attack_of(options));
}

const AttackEntry attacks::drop{.make = chance_attack, .lie = no_value, .is_blind = true, .is_silent = true};
const AttackEntry attacks::random{.make = chance_attack, .lie = random_lie, .is_blind = true};
const AttackEntry attacks::extreme{.make = chance_attack, .lie = extreme_lie, .is_blind = true};

}  // namespace iabc::simulation
