#include "deploy/watch/standing_network.hpp"

#include <algorithm>

namespace iabc::watching {
namespace {

constexpr std::size_t most_known = 32;
constexpr double longest_check_seconds = 2;

}  // namespace

void StandingNetwork::judge(const FleetView& view, std::uint32_t miss,
                            const std::vector<std::uint32_t>& silent, WatchedPeriod& period) {
  if (known_.size() == most_known) known_.clear();
  const auto [entry, is_new] = known_.try_emplace({period.dead, silent});
  auto& [silent_links, verdict] = entry->second;
  if (is_new) {
    const Network& network = view.network;
    std::vector<std::optional<NodeId>> places(network.node_count());
    NodeId living = 0;
    for (NodeId node = 0; node < places.size(); ++node) {
      if (!std::ranges::binary_search(period.dead, node)) places[node] = living++;
    }
    std::vector<Link> links;
    std::vector<bool> was_found_silent(places.size());
    std::uint32_t link = 0;
    for (NodeId node = 0; node < places.size(); ++node) {
      for (const NodeId sender : network.senders(node)) {
        const bool is_silent = std::ranges::binary_search(silent, link++);
        if (is_silent) was_found_silent[sender] = true;
        const std::optional<NodeId> from = places[sender];
        const std::optional<NodeId> to = places[node];
        if (from && to && !is_silent) links.push_back({*from, *to});
        silent_links += from && to && is_silent ? 1 : 0;
      }
    }
    // A backlog of hard questions may take only a quarter of the time.
    const double before = clock_.elapsed_seconds();
    SearchOptions search;
    search.threads = 1;
    search.time_limit_seconds =
        std::clamp(longest_check_seconds + before / 4 - seconds_spent_, 0.002, longest_check_seconds);
    if (view.model && living < 2) verdict = Verdict::fails;
    if (view.model && living >= 2)
      verdict = check_under(Network(living, std::move(links), Direction::directed, {}, network.repeats()),
                            Threat({.model = *view.model, .faults = view.faults, .miss = miss}), search)
                    .verdict;
    // A node of which no report says anything may be alive.
    if (verdict == Verdict::fails &&
        !std::ranges::all_of(period.dead, [&](NodeId node) { return was_found_silent[node]; }))
      verdict = Verdict::undecided;
    seconds_spent_ += clock_.elapsed_seconds() - before;
  }
  period.silent_links = silent_links;
  period.verdict = verdict;
}

}  // namespace iabc::watching
