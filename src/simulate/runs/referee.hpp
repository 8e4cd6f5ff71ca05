// Judges a run round by round, whether it was simulated or came from real nodes.
#pragma once

#include "core/threat/trust.hpp"
#include "iabc/simulate.hpp"
#include "simulate/adversaries/roster.hpp"
#include "simulate/post/sorting.hpp"
#include "simulate/rules/kernel.hpp"
#include "simulate/runs/measures.hpp"
#include "simulate/runs/window_box.hpp"

namespace iabc::simulation {

class Referee {
 public:
  /// Keeps references to the options and the roster. Throws InputError if no honest node or leader survives.
  Referee(const RunOptions& options, const Roster& roster, Rule rule, std::span<const double> inputs,
          std::vector<NodeId> faulty_nodes);

  /// Of the honest nodes that live, over the window, in their widest coordinate.
  Range range() const { return range_; }
  /// The same for each coordinate.
  const std::vector<Range>& box() const { return box_; }
  /// The other nodes, sorted.
  const std::vector<NodeId>& left_out() const { return left_out_; }
  const RunResult& result() const { return result_; }
  bool wants_another_round() const;

  /// `faults` is ordered by receiver. `receivers` is the round's network reversed, which the node models
  /// need. With memory, `in_use` has the faults together with the lies that are remembered.
  /// `ruled` has the states as the rule left them, if `RunOptions::after` has changed them since.
  void observe(std::span<const double> states, std::span<const Fault> faults,
               const std::optional<Network>& receivers, std::span<const Fault> in_use = {},
               std::span<const double> ruled = {});
  /// For the messages that are not among the faults.
  void add(TimingTally tally) {
    result_.total_late += tally.late;
    result_.total_lost += tally.lost;
  }
  RunResult finish(std::vector<double> states) &&;

 private:
  /// What a run needs and would lack in the end, or null.
  const char* missing_survivor(std::size_t node_count) const;
  /// An adversary of the caller's own need not name its faulty nodes. They are then the nodes that lie.
  bool finds_liars() const { return !inputs_.empty(); }
  void name_new_liars(std::span<const Fault> faults, const Network& receivers);
  void remember(std::span<const double> states);
  void describe_inputs(std::span<const Range> box);
  void measure(std::span<const double> states);
  double gap_to_leaders(std::span<const double> states) const;
  /// What must fall below epsilon.
  double distance_to_goal() const { return result_.leader_gap.value_or(range_.width()); }
  /// If they `are_measured`, the box can rule one out.
  void find_violation(std::span<const double> states, bool are_measured);
  /// Counts the others, and returns those that count against f.
  std::span<const Fault> sift(std::span<const Fault> faults);
  bool exceeds_timing(std::span<const Fault> faults) const;
  bool exceeds_assumption(std::span<const Fault> faults, const std::optional<Network>& receivers) const;
  bool is_two_faced(std::span<const Fault> faults, std::size_t column, const Network& receivers) const;
  bool has_too_many_faulty_nodes(const Network& receivers) const;
  bool is_faulty(NodeId node) const;
  /// Whether it is honest, and heeds what it hears in this round.
  bool listens(NodeId node) const { return !is_faulty(node) && !roster_.is_still(node, result_.rounds); }

  const RunOptions& options_;
  const Roster& roster_;
  Trust trust_;
  WindowBox window_;
  Measures measures_;
  /// The round's faults that count against f, and the others.
  std::vector<Fault> lies_;
  std::vector<Fault> mistimed_;
  std::vector<NodeId> left_out_;
  /// Only while it finds the liars.
  std::vector<double> inputs_;
  /// Before the round, for that or for the malicious model.
  std::vector<double> states_;
  RunResult result_;
  std::vector<Range> box_;
  std::vector<Range> box_before_;
  Range range_{};
};

}  // namespace iabc::simulation
