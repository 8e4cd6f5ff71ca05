// Self-centred clipping (He, Karimireddy and Jaggi, 2022). Without a radius it uses that of Gaucher,
// Dieuleveut and Hendrikx (arXiv:2410.10418).
#include <algorithm>

#include "simulate/rules/rule.hpp"

namespace iabc::simulation {
namespace {

double clip_radius(const Mixing& node) {
  if (node.radius) return *node.radius;
  const std::size_t beyond = 2 * std::size_t{node.faults};
  if (node.distances.size() <= beyond) return 0;
  const std::size_t rank = node.distances.size() - beyond - 1;
  return node.distances[node.nearest_first(rank)[rank]];
}

bool mix_clipped(const Mixing& node) {
  if (node.looks == 0) return true;
  const double radius = clip_radius(node);
  // Of 1 and a ratio that is no number, `min` takes 1.
  for (std::size_t link = 0; link < node.shares.size(); ++link)
    node.shares[link] = node.weights[link] * std::min(1.0, radius / node.distances[link]);
  return false;
}

}  // namespace

const RuleEntry rules::clip{
    .weakness = "a clipped lie still pulls, and can take a node out of the honest range",
    .mix = mix_clipped,
    .takes_weights = true,
    .takes_radius = true};

}  // namespace iabc::simulation
