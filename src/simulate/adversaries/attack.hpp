// The built-in adversaries. Each is a source of one round's faults.
#pragma once

#include "core/support/random.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/simulate.hpp"
#include "simulate/rules/kernel.hpp"
#include "simulate/rules/plain_rule.hpp"

namespace iabc::simulation {

/// What stays the same for a whole run, or for a round if the network moves or the states are vectors.
struct Scene {
  const Network& network;
  /// The reversed network; null unless the model has faulty nodes.
  const Network* receivers;
  Model model;
  /// The nodes' rule if that trims, and otherwise the trimmed rule in its place.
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
  /// With the links of the dead and the trusted, which count as each listener's own value. Null if there are
  /// none.
  const Network* whole = nullptr;
  /// For an attack that may take long to choose, which then throws OutOfTime.
  const Deadline* stop = nullptr;
  /// The rest of the threat. `network` lacks the links of trusted nodes, and `whole` then has them.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  /// The nodes' real rule, for an attack that tries out its lies.
  PlainRule<double>* nodes = nullptr;

  /// Whether a faulty node can have some listeners hear a high lie, and others a low one.
  bool is_two_faced() const { return !broadcasts(model) || lag > 0; }
  /// A node that must broadcast says high in odd rounds and low in even ones, and the rest is lateness.
  Fault far_lie_on(Link link, bool upwards, std::uint64_t round) const;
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

/// One coordinate of a faulty link's receiver.
struct Target {
  double state;
  /// Of the honest nodes.
  Range states;
  Range inputs;

  bool is_high() const { return state > states.low / 2 + states.high / 2; }
};

/// What an attack knows of a receiver, over it and the senders whose links do not lie. Spans are by
/// coordinate.
struct Surroundings {
  std::span<const double> own;
  std::vector<double> mean;
  std::vector<double> deviation;
  /// The sum of each such link's weight times the way to its value.
  std::vector<double> pull;
  /// Of the links that lie, together.
  double lying_weight = 0;
};

/// What the simulator knows of each adversary in IABC_ATTACKS.
struct AttackEntry {
  /// Starts an attack on single values. Null for no attack.
  Adversary (*make)(const Scene& scene, const RunOptions& options) = nullptr;
  /// What a link delivers once it is chosen, by chance or for another coordinate's sake. Nothing drops it.
  std::optional<double> (*lie)(const Target& target, Random& random) = nullptr;
  /// In place of `lie`, for `crafted_attack`: one coordinate of what a receiver is told.
  double (*craft)(const Surroundings& around, std::size_t column, double strength) = nullptr;
  /// Which nodes it makes faulty, unless the options name them.
  enum class Choice { by_chance, most_heard, of_the_split } choice = Choice::by_chance;
  /// It has no use for the undisturbed states, so its faults are known before a round is computed.
  bool is_blind = false;
  /// It reads `Scene::leverage` where the links share one budget.
  bool wants_leverage = false;
  /// It drops messages, which a model of broadcasts does not cover.
  bool is_silent = false;
  bool reads_weights = false;
  /// What a report says of it, where {0} is the faults and {1} its name.
  const char* story = "The {1} adversary attacks with {0}.";

  /// It chooses what is missed and late by chance. Otherwise it keeps the high and the low nodes apart.
  bool times_by_chance() const { return choice == Choice::by_chance; }
  /// It holds the groups of `RunOptions::split` apart.
  bool needs_split() const { return choice == Choice::of_the_split; }
};

/// Each entry is defined under its adversary's name.
namespace attacks {
#define IABC_DECLARE(name) extern const AttackEntry name;
IABC_ATTACKS(IABC_DECLARE)
#undef IABC_DECLARE
}  // namespace attacks

const AttackEntry& entry_of(Attack attack);
/// That of `none` if the options have an adversary of their own.
inline const AttackEntry& attack_of(const RunOptions& options) {
  return options.adversary ? attacks::none : entry_of(options.attack);
}

/// That of the attack, or "script", or "function".
std::string_view adversary_name(const RunOptions& options);
/// Whether the faulty nodes are a script's senders, and not the user's choice.
bool has_liars_from_script(const RunOptions& options);

/// Chooses links by chance, and has them drop their messages.
Adversary dropping_attack(const Scene& scene);
/// For an entry's `make`: chooses links by chance, and has each deliver the entry's `lie`.
Adversary chance_attack(const Scene& scene, const RunOptions& options);
/// For an entry's `make`: chooses links by chance, and has them deliver the entry's `craft`. It takes vectors
/// too.
Adversary crafted_attack(const Scene& scene, const RunOptions& options);
/// For an entry's `lie`: a far one, away from the middle.
std::optional<double> outward_lie(const Target& target, Random& random);

/// By round from 1, and then by node: what a unit more of that state is worth. The last row serves from then
/// on.
using Worths = std::vector<std::vector<double>>;
/// Spends each round's faults where worth times movement is largest. The options' faulty nodes are sorted.
Adversary planned_attack(const RunOptions& options, Rule rule, Worths worths);

}  // namespace iabc::simulation
