#include "simulate/rounds/pairs/setting.hpp"

#include <algorithm>

#include "core/threat/requirements.hpp"

namespace iabc::pairs {
namespace {

/// W-MSR moves towards the trimmed mean, by a step between those of these two.
std::vector<Listener> slowest_and_fastest(const Listener& trimmed, std::uint32_t faults) {
  std::vector<Listener> ends(2, trimmed);
  ends[0].own_share = faults + 1;
  ends[1].sender_share = (faults + trimmed.kept - 1) / trimmed.kept + 1;
  return ends;
}

}  // namespace

std::optional<Setting> setting_of(const Network& network, Model model, std::uint32_t faults,
                                  std::span<const NodeId> faulty, std::span<const NodeId> dead,
                                  std::uint32_t miss) {
  const auto is_faulty = [&](NodeId node) { return std::ranges::binary_search(faulty, node); };
  const auto is_dead = [&](NodeId node) { return std::ranges::binary_search(dead, node); };
  const auto renumbered = [&](NodeId node) {
    return node - static_cast<NodeId>((std::ranges::lower_bound(faulty, node) - faulty.begin()) +
                                      (std::ranges::lower_bound(dead, node) - dead.begin()));
  };
  const std::uint32_t unplaced = faults - static_cast<std::uint32_t>(faulty.size());
  Setting setting;
  setting.shared_strikes = pools_links(model) ? faults : 0;
  setting.unknown_nodes = has_faulty_nodes(model) ? unplaced : 0;
  const std::uint32_t struck = faults + unplaced - setting.shared_strikes + miss;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (is_faulty(node) || is_dead(node)) continue;
    const std::size_t degree = network.in_degree(node);
    if (degree < senders_to_trim(faults) || degree + miss > most_senders) return std::nullopt;
    Listener listener{{renumbered(node)}, static_cast<std::uint32_t>(degree) - 2 * faults};
    for (const NodeId sender : network.senders(node)) {
      if (!is_faulty(sender)) listener.heard.push_back(renumbered(is_dead(sender) ? node : sender));
    }
    listener.heard.insert(listener.heard.end(), miss, renumbered(node));
    setting.listeners.push_back(broadcasts(model) && faults > 0 ? slowest_and_fastest(listener, faults)
                                                                : std::vector{listener});
    setting.strikes.push_back({struck, struck});
  }
  return setting;
}

}  // namespace iabc::pairs
