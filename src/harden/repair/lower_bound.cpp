#include "harden/repair/lower_bound.hpp"

#include <algorithm>
#include <numeric>

#include "core/network/nearby.hpp"
#include "core/network/strong_components.hpp"
#include "harden/repair/closed_sets.hpp"

namespace iabc::hardening {
namespace {

/// Each node's cheapest links that give it enough. A two-way link counts at both ends.
Cost cost_of_degrees(const Problem& problem) {
  Cost total = 0;
  Cost dearest = 0;
  Watch watch = problem.watch();
  for (NodeId node = 0; node < problem.size(); ++node) {
    if (problem.missing_links(node) <= 0) continue;
    watch.spend(16 * problem.offers_to(node).size());
    std::vector<Cost> costs;
    for (const auto& offer : problem.offers_to(node)) costs.push_back(problem.costs()[offer.candidate]);
    const auto end = costs.begin() + std::min<std::ptrdiff_t>(std::ssize(costs), problem.missing_links(node));
    std::ranges::nth_element(costs, end);
    // A sample may lack links that exist, and those cost one unit each.
    const Cost cost =
        problem.is_sampled() ? problem.missing_links(node) : std::accumulate(costs.begin(), end, Cost{0});
    total += cost;
    dearest = std::max(dearest, cost);
  }
  return problem.may_double() ? total - dearest : total;
}

/// Disjoint sets that stay closed even if all the links that their members lack come from outside. Small ones
/// come first.
std::vector<std::vector<NodeId>> disjoint_closed_sets(const Problem& problem, const Deadline& deadline) {
  const solver::Graph graph(problem.network());
  std::vector<int> allowed(problem.size());
  for (NodeId node = 0; node < problem.size(); ++node)
    allowed[node] = problem.question().threshold - std::max(problem.missing_links(node), 0);
  std::vector<bool> taken(problem.size());
  for (NodeId node = 0; node < problem.size(); ++node) taken[node] = allowed[node] < 0;
  ClosedSets closed(graph, std::move(allowed));
  Random random(1);
  std::vector<std::vector<NodeId>> sets;
  for (const std::size_t size : {4, 6, 9, 14, 20, 30, 50, 100, 200}) {
    for (NodeId centre = 0; centre < problem.size() && !deadline.passed(); ++centre) {
      if (taken[centre]) continue;
      std::vector<NodeId> ball = nearby(problem.network(), centre, size, taken);
      for (const NodeId node : ball) taken[node] = false;
      std::vector<NodeId> set = closed.smallest_in(closed.largest_in(std::move(ball)), random);
      for (const NodeId node : set) taken[node] = true;
      if (!set.empty()) sets.push_back(std::move(set));
    }
  }
  return sets;
}

/// If a set can still be one side, the rest must hold no other. So the rest can be put in an order in which
/// each node has more than the threshold of links from the set and from earlier nodes, and no link serves
/// twice.
Cost links_if_still_a_side(const Problem& problem, std::size_t members) {
  const std::size_t existing = problem.network().link_count() / (problem.two_way() ? 2 : 1);
  return Cost{problem.question().threshold + 1} * (problem.size() - members) - existing;
}

Cost count_sources(const Network& network) {
  Cost count = 0;
  for_each_strong_component(network, [&](std::span<const NodeId> /*members*/, bool is_source) {
    count += is_source ? 1 : 0;
    return true;
  });
  return count;
}

}  // namespace

std::uint64_t links_lacking(const Network& network, const Goal& goal) {
  if (network.repeats() == Repeats::keep || network.node_count() < 2) return 0;
  std::uint64_t ends = 0;
  for (NodeId node = 0; node < network.node_count(); ++node)
    ends += goal.needed_degree - std::min<std::uint64_t>(goal.needed_degree, network.in_degree(node));
  return network.direction() == Direction::undirected ? (ends + 1) / 2 : ends;
}

Cost counting_bound(const Problem& problem) {
  const Cost cheapest = problem.costs().cheapest();
  const Cost ends = problem.two_way() ? 2 : 1;
  const Cost for_degrees = cost_of_degrees(problem);
  const auto with_more_ends = [&](Cost count) { return (for_degrees + count * cheapest + ends - 1) / ends; };
  // Any link removes at most one source component.
  Cost bound = std::max(with_more_ends(0), cheapest * (count_sources(problem.network()) - 1));
  if (problem.may_double() || !problem.trust().empty()) return bound;

  problem.watch().spend(problem.size() + problem.network().link_count());
  const solver::Question& question = problem.question();
  const Cost spare = question.relief == solver::Relief::links ? question.budget : 0;
  Cost count = 0;
  std::size_t largest = 0;
  for (const std::vector<NodeId>& set : disjoint_closed_sets(
           problem, problem.deadline().within(std::min(problem.deadline().remaining_seconds() / 10, 1.0)))) {
    largest = std::max(largest, set.size());
    ++count;
    // No two may be sides together. Either none can be a side at all, or the order above is needed.
    bound = std::max(
        {bound, with_more_ends((count - 1) * (spare / 2 + 1)),
         std::min(with_more_ends(count * (spare + 1)), cheapest * links_if_still_a_side(problem, largest))});
  }
  return bound;
}

}  // namespace iabc::hardening
