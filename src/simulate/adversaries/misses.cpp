#include "simulate/adversaries/misses.hpp"

#include <algorithm>

#include "core/network/parallel.hpp"

namespace iabc::simulation {

void add_misses(const Scene& scene, const RoundView& view, bool by_chance, std::size_t coordinate,
                const std::function<bool(NodeId)>& is_high, std::vector<Fault>& faults) {
  Random random(Random(scene.seed, 6).bits(), view.round);
  Watch watch(scene.stop);
  const std::size_t lies = faults.size();
  std::size_t lie = 0;
  // How hard each link pulls the node back, and its place.
  std::vector<std::pair<double, std::size_t>> pulls;
  const auto state = [&](NodeId node) { return view.states[node * view.width + coordinate] / 2; };
  for (NodeId node = 0; node < scene.network.node_count(); ++node) {
    const auto senders = scene.network.senders(node);
    watch.spend(16 * senders.size());
    const double sign = is_high(node) ? 1 : -1;
    pulls.clear();
    for (std::size_t place = 0; place < senders.size(); ++place) {
      const auto link = std::tuple(node, senders[place], link_number(senders, place));
      const auto lied_on = [&] {
        return std::tuple(faults[lie].link.to, faults[lie].link.from, faults[lie].number);
      };
      while (lie < lies && lied_on() < link) ++lie;
      const double pull = by_chance ? 1 + random.unit() : sign * (state(node) - state(senders[place]));
      if (pull > 0 && (lie == lies || lied_on() != link)) pulls.emplace_back(pull, place);
    }
    const auto missed = std::span(pulls).first(std::min<std::size_t>(scene.miss, pulls.size()));
    std::ranges::partial_sort(pulls, pulls.begin() + std::ssize(missed), std::greater<>());
    for (const auto& [pull, place] : missed)
      faults.insert(faults.end(), view.width,
                    {{senders[place], node}, std::nullopt, link_number(senders, place), Fault::Kind::missed});
  }
}

}  // namespace iabc::simulation
