// The iterative outlier scissor (Wu, Chen and Ling, IEEE Transactions on Signal Processing, 2023).
#include <algorithm>

#include "simulate/rules/rule.hpp"

namespace iabc::simulation {
namespace {

void drop_farthest(const Mixing& node) {
  std::size_t farthest = 0;
  double longest = -1;
  for (std::size_t link = 0; link < node.shares.size(); ++link) {
    const double distance = node.is_dropped[link] != 0 ? -1 : node.distances[link];
    farthest = distance > longest ? link : farthest;
    longest = std::max(longest, distance);
  }
  node.is_dropped[farthest] = 1;
}

bool mix_without_outliers(const Mixing& node) {
  if (node.shares.size() <= node.faults) return false;
  if (node.looks > 0) drop_farthest(node);
  double left = own_weight(node.weights);
  for (std::size_t link = 0; link < node.shares.size(); ++link)
    left += node.shares[link] = node.is_dropped[link] != 0 ? 0 : node.weights[link];
  for (double& share : node.shares) share = left > 0 ? share / left : 0;
  return node.looks < node.faults;
}

}  // namespace

const RuleEntry rules::ios{
    .weakness = "a lie that is near the mean is kept, and can take a node out of the honest range",
    .mix = mix_without_outliers,
    .takes_weights = true};

}  // namespace iabc::simulation
