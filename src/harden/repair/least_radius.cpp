#include <algorithm>

#include "core/network/geometry.hpp"
#include "core/network/refusal.hpp"
#include "core/support/deadline.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/harden.hpp"

namespace iabc {

namespace {

constexpr double least_certifying_seconds = 3;

/// The network changes only at these. Sorted and distinct.
std::vector<double> distances_up_to(const Placement& placement, double most, Watch watch) {
  std::vector<double> radii;
  for (const Link link : pairs_within(placement, most, watch)) {
    watch.spend(16);
    radii.push_back(distance(placement, link.from, link.to));
  }
  std::ranges::sort(radii, watched(watch));
  radii.erase(std::unique(radii.begin(), radii.end()), radii.end());
  return radii;
}

}  // namespace

RadiusResult least_radius_under(const Network& network, const Threat& threat, const SearchOptions& options) {
  const Placement& placement = network.placement();
  if (!is_complete(placement) || network.node_count() < 2)
    refuse(network, "the least radius needs two nodes or more, each with a position");
  threat.require_fit(network);
  RadiusResult result = under(threat, RadiusResult{.verdict = Verdict::fails});
  if (network.node_count() < least_nodes(threat) && threat.trusted().empty()) return result;
  result.verdict = Verdict::undecided;
  const Deadline deadline(options.time_limit_seconds, options.cancel);
  const auto check_at = [&](double radius, const SearchOptions& search) {
    std::vector<Link> links = pairs_within(placement, radius, Watch(&deadline));
    Watch(&deadline).spend(16 * links.size());
    return check_under(network.with_links(std::move(links), Direction::undirected), threat, search);
  };
  // No one radius may use up the time, since its neighbours may be easy.
  const auto verdict_at = [&](double radius) {
    SearchOptions search = options;
    search.time_limit_seconds = deadline.as_limit() / 3;
    return check_at(radius, search).verdict;
  };
  double farthest = 0;
  for (NodeId node = 1; node < network.node_count(); ++node)
    farthest = std::max(farthest, distance(placement, 0, node));
  try {
    double enough = farthest / static_cast<double>(network.node_count());
    for (Verdict verdict = verdict_at(enough); verdict != Verdict::holds; verdict = verdict_at(enough)) {
      if (enough >= 2 * farthest && verdict == Verdict::fails) result.verdict = Verdict::fails;
      if (deadline.passed() || enough >= 2 * farthest) return result;
      enough *= 1.5;
    }
    result.verdict = Verdict::holds;
    result.radius = enough;
    const std::vector<double> radii = distances_up_to(placement, enough, Watch(&deadline));
    result.lower_bound = radii.front();
    result.radius = radii.back();
    for (std::size_t low = 0, holding = radii.size() - 1; low < holding && !deadline.passed();) {
      const std::size_t middle = (low + holding) / 2;
      const Verdict verdict = verdict_at(radii[middle]);
      if (verdict == Verdict::fails) result.lower_bound = radii[middle + 1];
      if (verdict == Verdict::holds) {
        holding = middle;
        result.radius = radii[middle];
      } else {
        low = middle + 1;
      }
    }
    SearchOptions last = certifying(options);
    last.time_limit_seconds =
        deadline.with_grace().within(least_certifying_seconds + 2 * deadline.elapsed_seconds()).as_limit();
    result.certified = check_at(result.radius, last).certified == true;
  } catch (const OutOfTime&) {
    return result;
  }
  return result;
}

}  // namespace iabc
