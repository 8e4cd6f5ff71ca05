// Nearest-neighbour averaging (Farhadkhani and others, ICML 2023).
#include "simulate/rules/rule.hpp"

namespace iabc::simulation {
namespace {

bool mix_nearest(const Mixing& node) {
  if (node.shares.size() <= node.faults) return false;
  if (node.looks == 0) return true;
  const std::size_t kept = node.shares.size() - node.faults;
  for (const std::size_t link : node.nearest_first(kept - 1).first(kept))
    node.shares[link] = 1 / static_cast<double>(kept + 1);
  return false;
}

}  // namespace

const RuleEntry rules::nearest{
    .weakness = "a lie that is near enough is kept, and can take a node out of the honest range",
    .mix = mix_nearest};

}  // namespace iabc::simulation
