// Belief propagation for one hidden group, whose members hear at most `threshold` nodes outside it.
#pragma once

#include "check/methods/question.hpp"
#include "core/support/deadline.hpp"

namespace iabc::solver {

class Beliefs {
 public:
  /// The group holds `share` of the nodes, and none that is barred. `odds` are the first guesses, by node.
  Beliefs(const Graph& graph, int threshold, double share, const std::vector<bool>& barred,
          const std::vector<float>& odds);

  /// In link visits.
  static std::uint64_t pass_cost(const Graph& graph, int threshold);
  /// Returns the greatest change of a node's probability.
  double pass();
  /// By node: the logarithm of the odds that it is a member.
  std::vector<float> log_odds() const;

 private:
  double probability(double odds) const { return 1 - 1 / (1 + field_ * odds); }
  void update(NodeId node);
  void keep_size();

  const Graph& graph_;
  std::size_t width_;
  double share_;
  /// By node: the product of all messages to it, and the message of its own condition.
  std::vector<double> odds_;
  std::vector<double> own_;
  /// By link, in the order of the receivers: what the receiver's condition says of the sender.
  std::vector<double> messages_;
  std::vector<std::size_t> first_link_;
  /// By node: the chance that it would meet its condition in a random group.
  std::vector<double> by_chance_;
  double field_ = 1;
  std::vector<double> inside_;
  std::vector<double> before_;
  std::vector<double> after_;
};

}  // namespace iabc::solver
