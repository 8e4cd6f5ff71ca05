#include <algorithm>

#include "core/network/geometry.hpp"
#include "core/network/refusal.hpp"
#include "core/support/deadline.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/harden.hpp"

namespace iabc {

RadiusResult least_radius_under(const Network& network, const Threat& threat, const SearchOptions& options) {
  const Placement& placement = network.placement();
  if (!is_complete(placement) || network.node_count() < 2)
    refuse(network, "the least radius needs two nodes or more, each with a position");
  threat.require_fit(network);
  RadiusResult result = under(threat, RadiusResult{.verdict = Verdict::fails});
  if (network.node_count() < least_nodes(threat)) return result;
  result.verdict = Verdict::undecided;
  const Deadline deadline(options.time_limit_seconds, options.cancel);
  // No one radius may use up the time, since its neighbours may be easy.
  const auto verdict_at = [&](double radius) {
    SearchOptions search = options;
    search.time_limit_seconds = options.time_limit_seconds == 0 ? 0 : deadline.remaining_seconds() / 3;
    return check_under(network.with_links(pairs_within(placement, radius), Direction::undirected), threat,
                       search)
        .verdict;
  };

  double farthest = 0;
  for (NodeId node = 1; node < network.node_count(); ++node)
    farthest = std::max(farthest, distance(placement, 0, node));
  double enough = farthest / static_cast<double>(network.node_count());
  for (; verdict_at(enough) != Verdict::holds; enough *= 1.5) {
    if (deadline.passed() || enough >= 2 * farthest) return result;
  }

  // The network changes only at the distances between nodes.
  std::vector<double> radii;
  for (const Link link : pairs_within(placement, enough))
    radii.push_back(distance(placement, link.from, link.to));
  std::ranges::sort(radii);
  radii.erase(std::unique(radii.begin(), radii.end()), radii.end());
  std::size_t first_not_failing = 0;
  std::size_t holding = radii.size() - 1;
  for (std::size_t low = 0; low < holding && !deadline.passed();) {
    const std::size_t middle = (low + holding) / 2;
    const Verdict verdict = verdict_at(radii[middle]);
    if (verdict == Verdict::fails) first_not_failing = middle + 1;
    if (verdict == Verdict::holds) {
      holding = middle;
    } else {
      low = middle + 1;
    }
  }
  return under(threat, RadiusResult{.verdict = Verdict::holds,
                                    .radius = radii[holding],
                                    .lower_bound = radii[first_not_failing]});
}

}  // namespace iabc
