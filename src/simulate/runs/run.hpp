// The pieces of a run, for the simulator and for anything else that plays rounds.
#pragma once

#include <optional>

#include "core/network/sliding_window.hpp"
#include "simulate/adversaries/attack.hpp"
#include "simulate/post/post.hpp"
#include "simulate/rules/engine.hpp"
#include "simulate/runs/referee.hpp"

namespace iabc::simulation {

/// What all runs on one network can share. Throws InputError for options that make no sense.
struct Stage {
  Stage(const Network& network, const RunOptions& options);
  /// For one round of a network that moves.
  Stage(const Network& network, Model model);

  /// With the links that count in the model.
  const Network& network;
  LaneLayout layout;
  std::optional<Network> receivers;
  LossRates loss_rates;
};

Rule rule_of(const Network& network, const RunOptions& options);

class Run {
 public:
  /// Keeps references to both arguments.
  Run(const Stage& stage, const RunOptions& options);

  std::span<const double> states() const { return states_; }
  const Roster& roster() const { return roster_; }
  const Referee& referee() const { return referee_; }

  /// Asks the adversary for the coming round, as if the nodes held these states.
  std::vector<Fault>& plan_faults(std::uint64_t round, std::span<const double> states);
  /// False if the run was cancelled or overdue in the middle of the round, which then never happened.
  bool play_round();
  /// Lets `play_round` give up after this deadline, and not only if the run is cancelled.
  void give_up_at(const Deadline& deadline) { stop_ = deadline; }
  RunResult finish() &&;

  // In place of `play_round`, a caller may compute a round of single values itself, if the roster is full
  // and there is neither trust nor anything but lock step. It asks
  // for the faults that are known beforehand, fills in the states that they lead to and any leverage, and
  // then completes the round.
  std::span<const Fault> foresee_faults();
  std::span<double> next() { return next_; }
  std::span<double> leverage() { return leverage_; }
  void complete_round();

 private:
  void set_stage(const Stage& stage);
  void move_network(std::uint64_t round, std::span<const double> states);
  void call_roll(std::uint64_t round);
  void heed_roster(std::uint64_t round, std::span<const double> states);
  void advance_undisturbed(std::span<const double> states);
  void choose_misses(const RoundView& view);
  /// With memory, the stage also has links that no longer send.
  const Network& sending_network() const {
    return window_ && moved_network_ ? links_that_count(*moved_network_, options_.model) : stage_->network;
  }
  const Network& live_network() const { return live_ ? *live_ : sending_network(); }
  const RuleEntry& rule() const { return entry_of(referee_.result().rule); }
  /// What the built-in attacks take the rule for.
  const RuleEntry& rule_to_attack() const { return rule().trims() ? rule() : rules::trimmed; }
  void apply_own_rule(std::vector<Fault>& faults, std::span<const double> states);
  /// Throws InputError if the caller's function has left a state that is not finite.
  void require_finite(std::span<const double> states, const char* function) const;
  Range full_range(std::span<const double> states) const;
  Scene scene(std::uint64_t seed);
  void ask_adversary(std::uint64_t round, std::span<const double> states);
  void apply_faults();
  void end_round();
  bool is_blind() const { return attack_of(options_).is_blind; }

  const RunOptions& options_;
  std::uint64_t seed_;
  /// It never passes for a caller that computes the rounds itself.
  Deadline stop_;
  std::vector<double> states_;
  std::vector<double> next_;
  std::vector<double> leverage_;
  Roster roster_;
  Trust trust_;
  Referee referee_;
  std::vector<Range> inputs_;
  Workers workers_;
  decltype(RunOptions::network_at) network_at_;
  RuleOptions tuning_;
  decltype(RunOptions::after) after_;
  std::optional<Network> moved_network_;
  std::optional<SlidingWindow> window_;
  std::optional<Network> window_network_;
  std::optional<Stage> moved_stage_;
  std::optional<Post> post_;
  /// These are for the round's network.
  const Stage* stage_ = nullptr;
  std::optional<Engine> engine_;
  std::optional<PlainRule<double>> plain_;
  /// Unless all of the stage's do: the links that carry a value in this round, those that can be attacked,
  /// and in the node models their reverses.
  std::optional<Network> live_;
  std::optional<Network> exposed_;
  std::optional<Network> live_receivers_;
  std::vector<NodeId> trusting_nodes_;
  bool has_called_roll_ = false;
  Adversary adversary_;
  /// A built-in attack that starts afresh in every round, since its scene changes.
  bool attacks_afresh_ = false;
  std::vector<Fault> faults_;
  /// With the lies that the nodes remember.
  std::span<const Fault> faults_in_use_;
};

RunResult run_to_end(const Stage& stage, const RunOptions& options);

}  // namespace iabc::simulation
