// The built-in attacks on vectors. The budget is of links or nodes, and each lies in every coordinate.
#pragma once

#include "simulate/adversaries/attack.hpp"
#include "simulate/rules/engine.hpp"

namespace iabc::simulation {

/// Appends one round's faults. `inputs` has the honest inputs' range in each coordinate, in place of the
/// scene's.
void attack_vectors(const Scene& scene, const RunOptions& options, std::span<const Range> inputs,
                    Engine& engine, const RoundView& view, std::vector<Fault>& faults);

}  // namespace iabc::simulation
