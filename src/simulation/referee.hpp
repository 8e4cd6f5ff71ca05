// Judges a run round by round, whether it was simulated or came from real nodes.
#pragma once

#include "iabc/simulate.hpp"
#include "simulation/kernel.hpp"

namespace iabc::simulation {

class Referee {
 public:
  /// `receivers` is the reversed network, which the malicious model needs.
  Referee(const RunOptions& options, Rule rule, const std::optional<Network>& receivers,
          std::span<const double> inputs, std::vector<NodeId> faulty_nodes);

  /// Of the honest states.
  Range range() const { return range_; }
  const RunResult& result() const { return result_; }
  bool wants_another_round() const;

  /// `faults` is ordered by receiver.
  void observe(std::span<const double> states, std::span<const Fault> faults);
  RunResult finish(std::vector<double> states) &&;

 private:
  bool exceeds_assumption(std::span<const Fault> faults) const;
  bool is_two_faced(std::span<const Fault> faults) const;
  bool is_faulty(NodeId node) const;

  const RunOptions& options_;
  const std::optional<Network>& receivers_;
  /// Before the round, in the malicious model.
  std::vector<double> states_;
  RunResult result_;
  Range range_;
};

}  // namespace iabc::simulation
