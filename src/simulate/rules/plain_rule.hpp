// A rule applied to one node at a time, for the nodes and the rules that the kernels cannot serve.
#pragma once

#include "core/support/watch.hpp"
#include "iabc/simulate.hpp"
#include "simulate/rules/rule.hpp"

namespace iabc::simulation {

template <class Real>
class PlainRule {
 public:
  /// Keeps a reference to the network. Tables have `width` values for each node.
  PlainRule(const Network& network, const RuleEntry& rule, std::uint32_t faults, std::size_t width,
            const Deadline* stop = nullptr)
      : network_(network), rule_(rule), faults_(faults), width_(width), watch_(stop) {}

  /// Of the node's coordinates from `first` to before `end`, or all of them for a rule with no kernel. `lies`
  /// are those on its links, ordered by sender.
  void update(NodeId node, std::size_t first, std::size_t end, const Real* states,
              std::span<const Fault> lies, Real* next);

  /// From now on, these nodes' links deliver nothing.
  void silence(std::span<const NodeId> nodes);

  /// Orders the faults by receiver, sender and number, and redoes their receivers in `next`.
  /// Throws InputError for a link that does not exist, is named twice, or lacks a coordinate.
  void apply(std::vector<Fault>& faults, const Real* states, Real* next);
  /// Only the first of those two.
  void order(std::vector<Fault>& faults) const;

 private:
  /// Puts what the node receives in this coordinate at the start of `room_`.
  void receive(NodeId node, std::size_t column, const Real* states, std::span<const Fault> lies);
  void update_whole(NodeId node, const Real* states, std::span<const Fault> lies, Real* next);

  const Network& network_;
  const RuleEntry& rule_;
  std::uint32_t faults_;
  std::size_t width_;
  Watch watch_;
  /// By node, or empty.
  std::vector<bool> silent_;
  /// The values received, and then the rule's scratch space.
  std::vector<Real> room_;
  /// For `update_whole`: the own state, the received ones, and the next.
  std::vector<double> rows_;
};

}  // namespace iabc::simulation
