/// @file
/// What happens under attack? Runs, adversaries and trials.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "iabc/condition.hpp"
#include "iabc/names.hpp"
#include "iabc/network.hpp"
#include "iabc/protocol/rule.hpp"
#include "iabc/rules.hpp"

namespace iabc {

// Where states are vectors, every list of values has each node's coordinates in turn, and every list of
// faults has one for each coordinate of a faulty link in turn.

/// What a faulty link delivers in one round. No value means that it drops the message.
struct Fault {
  Link link;
  std::optional<double> value;
  /// Which of its parallel links it is.
  std::uint32_t number = 1;

  /// Only the first counts against f, and only it has a value.
  enum class Kind : std::uint8_t {
    faulty,
    missed,  ///< One of the messages that `RunOptions::miss` allows for.
    late,    ///< The sender's state of `age` rounds before.
    lost,    ///< By chance; see `RunOptions::loss`.
  };
  Kind kind = Kind::faulty;
  /// Of a late value, or of a lie that a node broadcast so many rounds before.
  std::uint32_t age = 0;
};

/// The share of its messages that a link loses by chance.
struct Loss {
  Loss(double of_every_link = 0) : share(of_every_link) {}
  /// Each link's own, from `Origin::delivery_ratios`.
  static Loss measured() {
    Loss loss;
    loss.is_measured = true;
    return loss;
  }
  bool happens() const { return share != 0 || is_measured; }

  double share = 0;
  bool is_measured = false;
};

/// A share, or "measured". Throws InputError.
Loss parse_loss(std::string_view word);

/// From this round on, the node is silent and keeps its state. Faults on its links have no effect.
struct Death {
  NodeId node = 0;
  std::uint64_t round = 1;
};

struct ScriptedFault {
  /// Counted from 1.
  std::uint64_t round = 1;
  Fault fault;
};

/// What an adversary sees before it chooses a round's faults.
struct RoundView {
  /// Without the links of dead nodes, or those into leaders.
  const Network& network;
  std::uint64_t round;
  std::uint64_t seed;
  std::span<const double> states;
  /// The states that the round would end with if no link were faulty.
  std::span<const double> undisturbed;
  /// The values for each node.
  std::size_t width = 1;
  /// Throws if the run has been given up, which ends it cleanly. A slow adversary may call it now and then.
  std::function<void()> heed_stop = [] {};
  /// Sorted. Unless the options name them, they are those that have lied so far.
  std::span<const NodeId> faulty_nodes{};

  /// The same for the same seed and round, and unrelated to any other.
  std::mt19937_64 generator() const;
  /// Appends the faults by which a node tells all its listeners this value, which has `width` coordinates.
  void broadcast(NodeId node, std::span<const double> value, std::vector<Fault>& faults) const;
};

/// Appends one round's faults, at most one per link. Every run works on its own copy of the function.
using Adversary = std::function<void(const RoundView&, std::vector<Fault>&)>;

/// Replays the faults of a script.
Adversary scripted_adversary(std::vector<ScriptedFault> script);

/// The table of built-in adversaries. The order fixes their numbers, so add to the end.
#define IABC_ATTACKS(ATTACK) \
  ATTACK(none)               \
  ATTACK(drop)               \
  ATTACK(random)             \
  ATTACK(extreme)            \
  ATTACK(greedy)             \
  ATTACK(split)              \
  ATTACK(alie)               \
  ATTACK(ipm)                \
  ATTACK(dissensus)

#define IABC_ATTACK_NAME(name) name,
/// A built-in adversary; docs/simulating.md says what each does.
enum class Attack { IABC_ATTACKS(IABC_ATTACK_NAME) };
#undef IABC_ATTACK_NAME

std::string_view to_string(Attack attack);
std::string_view to_string(Rule rule);
/// These throw InputError for an unknown name.
Attack parse_attack(std::string_view name);
Rule parse_rule(std::string_view name);

/// The model's, unless the trimmed rule would never move a node of few senders that can sway the others. It
/// can over parallel links, or if there is trust.
Rule default_rule_under(const Network& network, const Threat& threat);
inline Rule default_rule_on(const Network& network, Model model, std::uint32_t faults) {
  return default_rule_under(network, {model, faults});
}

/// Of all nodes together.
inline constexpr std::size_t max_state_values = 1'000'000'000;

struct RunOptions {
  Model model = Model::link;
  /// The number of faults that the nodes assume.
  std::uint32_t faults = 0;
  /// The number that a built-in attack uses, if different.
  std::optional<std::uint32_t> actual_faults;
  /// Default: see `default_rule_under`.
  std::optional<Rule> rule;

  /// One per node. Default: seeded and uniform in [0, 1], or 0 and 1 on the two sides of a split.
  std::vector<double> inputs;
  /// Agreement is a spread below this.
  double epsilon = 1e-6;
  /// Run exactly this many rounds, instead of until agreement or `max_rounds`.
  std::optional<std::uint64_t> rounds;
  std::uint64_t max_rounds = 10'000;

  Attack attack = Attack::greedy;
  /// The groups that Attack::split holds apart; see `weakest_split`. Its lost nodes are dead from the start.
  std::optional<Witness> split;
  /// Replaces `attack` if set.
  Adversary adversary;
  /// For the models with faulty nodes. Default: a built-in attack chooses them. With `adversary` they are the
  /// nodes that it lies from, as far as the model allows.
  std::vector<NodeId> faulty_nodes;

  std::uint64_t seed = 1;
  /// 0 uses every core. Results do not depend on it.
  unsigned threads = 0;
  const std::atomic<bool>* cancel = nullptr;
  /// Called with round 0 and the inputs, then after every round with its faults.
  std::function<void(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults)>
      on_round;

  /// The length of the states if they are vectors, and otherwise 0. The trimming rules treat each coordinate
  /// alone, so the states stay in the inputs' bounding box, and may leave their convex hull.
  std::size_t dimensions = 0;
  /// The coordinates' names, if they have any.
  std::vector<std::string> columns{};
  /// For a network that moves: its links in a round, counted from 1, given the states before it. It has the
  /// nodes of the run's own network. Every run works on its own copy of the function.
  std::function<Network(std::uint64_t round, std::span<const double> states)> network_at{};
  /// Told how many trials are finished, a few times a second, from any one thread at a time.
  std::function<void(std::uint64_t finished)> on_trials{};
  std::vector<Death> deaths{};
  /// These keep their inputs, and the run ends once the others are in the honest leaders' range.
  std::vector<NodeId> leaders{};
  /// Lets `choose_split` kill up to so many nodes of its choice.
  std::uint32_t lose = 0;
  /// See `Threat`. A built-in attack chooses what is missed, and how late the rest is.
  std::uint32_t miss = 0;
  std::uint32_t lag = 0;
  std::vector<NodeId> trusted{};
  /// A node keeps each sender's newest value for so many rounds after it came.
  std::uint32_t memory = 0;
  Loss loss{};
  /// The mean number of rounds for which a link stays down. Default: each message is lost independently.
  std::optional<double> burst{};
  /// Whether `on_round` also gets every missed, late and lost message, as a script that replays the run
  /// needs.
  bool lists_timing = false;
  /// For a network that moves: `split` is a witness in every round, though not for the links of all times.
  bool split_lasts = false;
  RuleOptions tuning{};
  /// Changes the states that a round has left, before the next starts from them. Validity is about the rule
  /// alone. Every run works on its own copy of the function.
  std::function<void(std::uint64_t round, std::span<double> states)> after{};
  /// Of `Attack::alie`, `ipm` and `dissensus`. Default: in each round, the one that moves a receiver
  /// furthest.
  std::optional<double> strength{};

  /// Whether every honest message arrives in its round, and is used in no other.
  bool is_in_lock_step() const { return miss == 0 && lag == 0 && memory == 0 && !loss.happens(); }
  /// Validity and the spread are over so many rounds before the latest, and the latest.
  std::uint64_t window() const { return std::uint64_t{lag} + memory; }

  /// The values for each node.
  std::size_t width() const { return dimensions > 0 ? dimensions : 1; }
  std::string column_name(std::size_t coordinate) const {
    return coordinate < columns.size() ? columns[coordinate] : std::to_string(coordinate + 1);
  }
};

/// Makes the script the run's adversary. Unless the options name faulty nodes, its senders are those.
void use_script(RunOptions& options, std::vector<ScriptedFault> script);

/// The first state to leave the range that the honest states had one round earlier, or in the window up to
/// then.
struct Violation {
  std::uint64_t round = 0;
  NodeId node = 0;
  double value = 0;
  double low = 0;
  double high = 0;
  std::size_t coordinate = 0;
};

/// Spreads and ranges concern the honest nodes that live. Of vectors, the spread is the widest coordinate's,
/// and the inputs' range covers all coordinates.
struct RunResult {
  Rule rule = Rule::trimmed;
  std::uint64_t rounds = 0;
  bool agreed = false;
  double spread = 0;
  double input_low = 0;
  double input_high = 0;
  std::vector<double> values;
  std::vector<NodeId> faulty_nodes;
  std::uint64_t total_faults = 0;
  std::optional<Violation> violation;
  /// The first round with more faults than the nodes assume.
  std::optional<std::uint64_t> first_excess_round;
  /// The last round in which the spread fell.
  std::uint64_t last_progress_round = 0;
  bool interrupted = false;
  /// For vectors: the lowest and highest input in each coordinate.
  std::vector<std::array<double, 2>> input_box{};
  /// Those that had died by the end.
  std::vector<NodeId> dead_nodes{};
  /// With leaders: how much wider the range of all states is than the leaders', and whether that is below
  /// epsilon.
  std::optional<double> leader_gap{};
  bool reached_leaders = false;
  /// Messages of these kinds in all. `total_faults` has none of them.
  std::uint64_t total_missed = 0;
  std::uint64_t total_late = 0;
  std::uint64_t total_lost = 0;
  /// Means over the honest nodes, of the squared distance from their own mean and from that of their inputs.
  double variance = 0;
  double squared_distance = 0;
  /// In the plane: the furthest that an honest node ever was from the convex hull of the honest inputs.
  std::optional<double> hull_distance{};

  bool valid() const { return !violation; }
  bool reached_goal() const { return leader_gap ? reached_leaders : agreed; }
};

/// Whether the nodes follow one of the three rules that trim, with no weights, numbers of their own or
/// `after`. No verdict of `check` speaks of any other run.
bool has_plain_rule(const RunOptions& options);

RunResult simulate(const Network& network, const RunOptions& options);

inline constexpr std::uint64_t max_trials = 100'000'000;

struct Trial {
  std::uint64_t seed = 0;
  std::uint64_t rounds = 0;
  /// With leaders: whether the followers reached their range.
  bool agreed = false;
  bool valid = false;
  double spread = 0;
  /// As in `RunResult`.
  double variance = 0;
  double squared_distance = 0;
  std::optional<double> hull_distance{};
};

/// One run for each of the seeds options.seed, options.seed + 1 and so on, spread over threads.
/// `on_round` is not called. Runs cut short by `cancel` are left out.
std::vector<Trial> run_trials(const Network& network, const RunOptions& options, std::uint64_t count);

struct TrialSummary {
  explicit TrialSummary(const std::vector<Trial>& trials);

  std::size_t count = 0;
  std::size_t agreed = 0;
  std::size_t valid = 0;
  /// Invalid before unagreed before slow; the lowest seed breaks ties.
  Trial worst;
  double mean_rounds = 0;
  /// Pairs of a number of rounds and the trials that took it, in rising order.
  std::vector<std::pair<std::uint64_t, std::size_t>> histogram;

  std::uint64_t rounds_at(double quantile) const;

  /// Pairs of a number of rounds and the share of all trials that had agreed by then, in rising order.
  std::vector<std::pair<std::uint64_t, double>> agreed_within;
  double mean_variance = 0;
  double mean_squared_distance = 0;
  std::optional<double> most_hull_distance{};
};

}  // namespace iabc
