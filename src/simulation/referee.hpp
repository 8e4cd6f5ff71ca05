// Judges a run round by round, whether it was simulated or came from real nodes.
#pragma once

#include "iabc/simulate.hpp"
#include "simulation/kernel.hpp"

namespace iabc::simulation {

class Referee {
 public:
  Referee(const RunOptions& options, Rule rule, std::span<const double> inputs,
          std::vector<NodeId> faulty_nodes);

  /// Of the honest states, in their widest coordinate.
  Range range() const { return range_; }
  /// The same for each coordinate.
  const std::vector<Range>& box() const { return box_; }
  const RunResult& result() const { return result_; }
  bool wants_another_round() const;

  /// `faults` is ordered by receiver. `receivers` is the round's network reversed, which the malicious model
  /// needs.
  void observe(std::span<const double> states, std::span<const Fault> faults,
               const std::optional<Network>& receivers);
  RunResult finish(std::vector<double> states) &&;

 private:
  void find_violation(std::span<const double> states);
  bool exceeds_assumption(std::span<const Fault> faults, const std::optional<Network>& receivers) const;
  bool is_two_faced(std::span<const Fault> faults, std::size_t column, const Network& receivers) const;
  bool is_faulty(NodeId node) const;

  const RunOptions& options_;
  /// Before the round, in the malicious model.
  std::vector<double> states_;
  RunResult result_;
  std::vector<Range> box_;
  std::vector<Range> box_before_;
  Range range_{};
};

}  // namespace iabc::simulation
