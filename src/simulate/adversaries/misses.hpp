// Which messages a built-in attack has the nodes go without.
#pragma once

#include "simulate/adversaries/attack.hpp"

namespace iabc::simulation {

/// Appends up to `scene.miss` for each node, on links that the faults, which are in order, leave alone.
/// Unless it goes by chance, a high node misses its lowest values in this coordinate, and a low node its
/// highest.
void add_misses(const Scene& scene, const RoundView& view, bool by_chance, std::size_t coordinate,
                const std::function<bool(NodeId)>& is_high, std::vector<Fault>& faults);

}  // namespace iabc::simulation
