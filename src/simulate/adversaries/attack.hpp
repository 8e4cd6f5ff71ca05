// The built-in adversaries. Each is a source of one round's faults.
#pragma once

#include "core/support/random.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/simulate.hpp"
#include "simulate/rules/kernel.hpp"
#include "simulate/rules/rule.hpp"

namespace iabc::simulation {

/// What stays the same for a whole run, or for a round if the network moves or the states are vectors.
struct Scene {
  const Network& network;
  /// The reversed network; null unless the model has faulty nodes.
  const Network* receivers;
  Model model;
  const RuleEntry& rule;
  std::uint32_t assumed_faults;
  std::uint32_t budget;
  /// With the dead, who have no links to lie on.
  std::span<const NodeId> faulty_nodes;
  /// Of the honest inputs.
  Range inputs;
  std::uint64_t seed;
  /// Kept current by the round loop for the greedy attack; see KernelJob.
  std::span<const double> leverage;
  /// With the dead nodes' links, which count as each listener's own value. Null if there are none.
  const Network* whole = nullptr;
};

/// Far enough outside the inputs to be the most extreme value received, and to drag a plain average.
double far_lie(Range inputs, bool upwards);

/// Of the nodes that are not in the sorted list.
Range honest_range(std::span<const double> states, std::span<const NodeId> faulty_nodes);

/// Likewise for each coordinate of vectors, as many as `box` has room for.
void find_honest_box(std::span<const double> states, std::span<const NodeId> faulty_nodes,
                     std::span<Range> box);
/// The first of the widest.
std::size_t widest_coordinate(std::span<const Range> box);

/// The attack that the options name, on single values.
Adversary built_in_attack(const Scene& scene, const RunOptions& options);

/// What such a link delivers to a receiver in this state, where the honest states have this range.
std::optional<double> chance_lie(Attack attack, Range range, double receiver_state, Random& random);
/// `drop`, `random` and `extreme`: links chosen by chance.
Adversary chance_attack(const Scene& scene, Attack attack);
Adversary greedy_attack(const Scene& scene);
Adversary split_attack(const Scene& scene, const Witness& split);

/// By round from 1, and then by node: what a unit more of that state is worth. The last row serves from then
/// on.
using Worths = std::vector<std::vector<double>>;
/// Spends each round's faults where worth times movement is largest. The options' faulty nodes are sorted.
Adversary planned_attack(const RunOptions& options, Rule rule, Worths worths);

}  // namespace iabc::simulation
