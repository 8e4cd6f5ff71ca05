// The pieces of a run, for the simulator and for anything else that plays rounds.
#pragma once

#include <optional>

#include "simulation/attack.hpp"
#include "simulation/engine.hpp"
#include "simulation/referee.hpp"

namespace iabc::simulation {

/// What all runs on one network can share. Throws InputError for options that make no sense.
struct Stage {
  Stage(const Network& network, const RunOptions& options);

  const Network& network;
  LaneLayout layout;
  std::optional<Network> receivers;
};

Rule rule_of(const RunOptions& options);

class Run {
 public:
  /// Keeps references to both arguments.
  Run(const Stage& stage, const RunOptions& options);

  std::span<const double> states() const { return states_; }
  const Referee& referee() const { return referee_; }

  /// Asks the adversary for the coming round, as if the nodes held these states.
  std::vector<Fault>& plan_faults(std::uint64_t round, std::span<const double> states);
  void play_round();
  RunResult finish() &&;

 private:
  const Network& network_;
  std::uint64_t seed_;
  std::vector<double> states_;
  std::vector<double> next_;
  std::vector<double> leverage_;
  Referee referee_;
  Engine engine_;
  Adversary adversary_;
  std::vector<Fault> faults_;
};

RunResult run_to_end(const Stage& stage, const RunOptions& options);

}  // namespace iabc::simulation
