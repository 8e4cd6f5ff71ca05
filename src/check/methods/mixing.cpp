#include "check/methods/mixing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace iabc::solver {
namespace {

/// Keeping the sets disjoint takes some passes over the nodes, for each pair of sizes.
constexpr std::size_t most_nodes_kept_disjoint = 400;

}  // namespace

Mixing::Mixing(const Graph& graph) : graph_(graph), in_sums_{0}, out_sums_{0} {
  for (NodeId node = 0; node < graph.size(); ++node) {
    in_sums_.push_back(graph.degree(node));
    out_sums_.push_back(std::ssize(graph.receivers(node)));
  }
  for (std::vector<std::int64_t>* sums : {&in_sums_, &out_sums_}) {
    std::ranges::sort(*sums);
    std::partial_sum(sums->begin(), sums->end(), sums->begin());
  }
}

bool Mixing::exceeds(std::int64_t members, std::int64_t outsiders, double sigma, double affordable) const {
  const auto nodes = static_cast<double>(graph_.size());
  const double a = static_cast<double>(members) / nodes;
  const double b = static_cast<double>(outsiders) / nodes;
  // The margin is far above the rounding error of sums this short.
  const double needed = affordable + 1e-3 + a * b * static_cast<double>(in_sums_.back()) +
                        sigma * nodes * std::sqrt(a * (1 - a) * b * (1 - b));
  return b * static_cast<double>(in_sums_[members]) + a * static_cast<double>(out_sums_[outsiders]) >
             needed ||
         (graph_.size() <= most_nodes_kept_disjoint && least_disjoint(members, outsiders) > needed);
}

// A node adds its weighted in-degree as a member, its weighted out-degree as an outsider, or nothing. Any
// rebates for the three give a lower bound, and each is set in turn so that just enough nodes take it.
double Mixing::least_disjoint(std::int64_t members, std::int64_t outsiders) const {
  const std::array<std::int64_t, 3> wanted{members, outsiders, graph_.size() - members - outsiders};
  std::array<double, 3> rebates{};
  const auto cost = [&](NodeId node, std::size_t kind) {
    const auto links = std::array<std::int64_t, 3>{outsiders * graph_.degree(node),
                                                   members * std::ssize(graph_.receivers(node)), 0};
    return static_cast<double>(links[kind]) / graph_.size() - rebates[kind];
  };
  std::vector<double> losses(graph_.size());
  for (std::size_t step = 0; step < 9; ++step) {
    const std::size_t kind = step % 3;
    for (NodeId node = 0; node < graph_.size(); ++node)
      losses[node] = cost(node, kind) - std::min(cost(node, (kind + 1) % 3), cost(node, (kind + 2) % 3));
    const auto last_taker = losses.begin() + std::max<std::int64_t>(wanted[kind] - 1, 0);
    std::ranges::nth_element(losses, last_taker);
    rebates[kind] += *last_taker;
  }
  double total = 0;
  for (NodeId node = 0; node < graph_.size(); ++node)
    total += std::min({cost(node, 0), cost(node, 1), cost(node, 2)});
  for (std::size_t kind = 0; kind < wanted.size(); ++kind)
    total += rebates[kind] * static_cast<double>(wanted[kind]);
  return total;
}

}  // namespace iabc::solver
