// The adversaries that make each receiver's lie from the honest values around it, with a strength that is
// given or searched for.
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

#include "core/network/parallel.hpp"
#include "core/support/watch.hpp"
#include "simulate/adversaries/attack.hpp"
#include "simulate/rules/careful_mix.hpp"

namespace iabc::simulation {
namespace {

double within_doubles(double value) {
  return std::clamp(value, -std::numeric_limits<double>::max(), std::numeric_limits<double>::max());
}

class CraftedRound {
 public:
  /// `links` are ordered by receiver, and have one fault each.
  CraftedRound(const Scene& scene, const AttackEntry& attack, const RoundView& view, std::vector<Fault> links)
      : scene_(scene), attack_(attack), view_(view), links_(std::move(links)), watch_(scene.stop) {
    for (auto first = links_.begin(); first != links_.end();) {
      const NodeId node = first->link.to;
      watch_.spend(16 * view.network.in_degree(node) * view.width);
      const auto last =
          std::find_if(first, links_.end(), [&](const Fault& fault) { return fault.link.to != node; });
      victims_.push_back({node,
                          !std::ranges::binary_search(scene.faulty_nodes, node),
                          surroundings_of(node, {first, last}),
                          {}});
      victim_of_.resize(last - links_.begin(), victims_.size() - 1);
      first = last;
    }
  }

  std::size_t victims() const { return victims_.size(); }

  /// Replaces the faults by those for these strengths, one for each victim.
  void tell(std::span<const double> strengths, std::vector<Fault>& faults) {
    for (std::size_t place = 0; place < victims_.size(); ++place) {
      Victim& victim = victims_[place];
      victim.lie.resize(view_.width);
      for (std::size_t column = 0; column < view_.width; ++column)
        victim.lie[column] = within_doubles(attack_.craft(victim.around, column, strengths[place]));
    }
    const std::map<NodeId, std::vector<double>> broadcast =
        broadcasts(scene_.model) ? mean_lies() : std::map<NodeId, std::vector<double>>();
    faults.clear();
    for (std::size_t place = 0; place < links_.size(); ++place) {
      const Fault& link = links_[place];
      watch_.spend(16 * view_.width);
      for (const double value :
           broadcast.empty() ? victims_[victim_of_[place]].lie : broadcast.at(link.link.from))
        faults.push_back({link.link, value, link.number});
    }
  }

  /// A lie may work only if it is just near enough to be kept. So this tries the powers of two, and then
  /// halves the gap above the best.
  std::vector<double> worst_strengths(std::vector<Fault>& room) {
    std::vector<double> best(victims());
    std::vector<double> most_harm(victims(), -1);
    const auto try_out = [&](const std::vector<double>& strengths) {
      const std::vector<double> harm = harm_of(strengths, room);
      for (std::size_t place = 0; place < victims(); ++place) {
        if (harm[place] > most_harm[place])
          std::tie(best[place], most_harm[place]) = std::pair(strengths[place], harm[place]);
      }
    };
    for (int power = -3; power <= 5; ++power) try_out(std::vector(victims(), std::ldexp(1.0, power)));
    const std::vector<double> coarse = best;
    for (int halvings = 1; halvings <= 6; ++halvings) {
      std::vector<double> finer = best;
      for (std::size_t place = 0; place < victims(); ++place)
        finer[place] += std::ldexp(coarse[place], -halvings);
      try_out(finer);
    }
    return best;
  }

 private:
  struct Victim {
    NodeId node;
    bool is_honest;
    Surroundings around;
    std::vector<double> lie;
  };

  std::span<const double> state_of(NodeId node) const {
    return view_.states.subspan(node * view_.width, view_.width);
  }

  Surroundings surroundings_of(NodeId node, std::span<const Fault> lying) const {
    const RuleInUse& rule = scene_.nodes->rule();
    const std::vector<double> zeros(view_.width);
    Surroundings around{state_of(node), zeros, zeros, zeros};
    std::vector<NodeId> honest{node};
    const auto senders = view_.network.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place) {
      const double weight = rule.weight_of({senders[place], node});
      if (!lying.empty() && lying[0].link.from == senders[place] &&
          lying[0].number == link_number(senders, place)) {
        around.lying_weight += weight;
        lying = lying.subspan(1);
        continue;
      }
      honest.push_back(senders[place]);
      for (std::size_t column = 0; column < view_.width; ++column)
        around.pull[column] += weight * (state_of(senders[place])[column] - around.own[column]);
    }
    const auto count = static_cast<double>(honest.size());
    for (std::size_t column = 0; column < view_.width; ++column) {
      double way = 0;
      double squares = 0;
      for (const NodeId each : honest) way += state_of(each)[column] / count - around.own[column] / count;
      around.mean[column] = within_doubles(around.own[column] + way);
      for (const NodeId each : honest) squares += std::pow(state_of(each)[column] - around.mean[column], 2);
      around.deviation[column] = within_doubles(std::sqrt(squares / count));
    }
    return around;
  }

  /// A node that must tell all its listeners the same tells them the mean of the honest ones' lies.
  std::map<NodeId, std::vector<double>> mean_lies() const {
    std::map<NodeId, double> listeners;
    for (std::size_t place = 0; place < links_.size(); ++place)
      listeners[links_[place].link.from] += victims_[victim_of_[place]].is_honest ? 1 : 0;
    std::map<NodeId, std::vector<double>> means;
    for (std::size_t place = 0; place < links_.size(); ++place) {
      const NodeId sender = links_[place].link.from;
      const Victim& victim = victims_[victim_of_[place]];
      std::vector<double>& mean = means.try_emplace(sender, view_.width).first->second;
      for (std::size_t column = 0; victim.is_honest && column < view_.width; ++column)
        mean[column] = within_doubles(mean[column] + victim.lie[column] / listeners[sender]);
    }
    return means;
  }

  /// How far each victim would end from the honest mean around it. With broadcasts, each gets the sum.
  std::vector<double> harm_of(std::span<const double> strengths, std::vector<Fault>& room) {
    tell(strengths, room);
    next_.resize(view_.states.size());
    scene_.nodes->apply(room, view_.states.data(), next_.data());
    std::vector<double> harm;
    harm.reserve(victims_.size());
    for (const Victim& victim : victims_)
      harm.push_back(victim.is_honest
                         ? distance_between(std::span(next_).subspan(victim.node * view_.width, view_.width),
                                            victim.around.mean)
                         : 0);
    if (broadcasts(scene_.model)) harm.assign(harm.size(), std::accumulate(harm.begin(), harm.end(), 0.0));
    return harm;
  }

  const Scene& scene_;
  const AttackEntry& attack_;
  const RoundView& view_;
  std::vector<Fault> links_;
  Watch watch_;
  std::vector<Victim> victims_;
  /// By link.
  std::vector<std::size_t> victim_of_;
  std::vector<double> next_;
};

}  // namespace

Adversary crafted_attack(const Scene& scene, const RunOptions& options) {
  return [scene, &attack = attack_of(options), strength = options.strength,
          choose_links = dropping_attack(scene)](const RoundView& view, std::vector<Fault>& faults) {
    std::vector<Fault> links;
    choose_links(view, links);
    if (links.empty()) return;
    std::ranges::sort(links, {}, [](const Fault& fault) {
      return std::tuple(fault.link.to, fault.link.from, fault.number);
    });
    CraftedRound round(scene, attack, view, std::move(links));
    round.tell(strength ? std::vector(round.victims(), *strength) : round.worst_strengths(faults), faults);
  };
}

}  // namespace iabc::simulation
