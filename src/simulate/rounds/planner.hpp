// The planning adversary. A run is linear once it is known which values were kept, so the final spread's
// derivative can be carried back through the rounds. The next run then spends its faults where they pay most.
#pragma once

#include "iabc/analysis.hpp"
#include "simulate/adversaries/attack.hpp"
#include "simulate/adversaries/roster.hpp"

namespace iabc::analysis {

class Planner {
 public:
  /// Keeps references.
  Planner(const Network& network, const RoundsQuestion& question) : network_(network), question_(question) {}

  static bool covers(const RoundsQuestion& question) { return question.lag == 0 && question.trusted.empty(); }

  /// For RunOptions::on_round.
  void observe(std::uint64_t round, std::span<const double> states, std::span<const Fault> faults);
  /// Learns from the run that was observed, and makes its options those of the next. False if that run was
  /// too long to remember, or had no round.
  bool plan(RunOptions& options);

  /// After `plan`: by round of the observed run, from 0, what a unit more of each state adds to the final
  /// spread. Each round has its own scale.
  const simulation::Worths& worths() const { return worths_; }
  const std::vector<double>& states_after(std::size_t round) const { return rounds_[round].states; }

 private:
  struct Round {
    std::vector<Fault> faults;
    /// After them.
    std::vector<double> states;
  };

  std::vector<double> final_derivative(std::span<const NodeId> left_out) const;
  /// From the states after this round to those before.
  std::vector<double> carry_back(std::size_t round, const std::vector<double>& after, Rule rule,
                                 const simulation::Roster& roster) const;

  const Network& network_;
  const RoundsQuestion& question_;
  std::vector<Round> rounds_;
  std::size_t remembered_bytes_ = 0;
  /// The derivatives of the runs so far, averaged; from round 0.
  simulation::Worths worths_;
};

}  // namespace iabc::analysis
