// protocol::update on a table of states, for the nodes that the kernels cannot serve.
#pragma once

#include "iabc/simulate.hpp"

namespace iabc::simulation {

template <class Real>
class PlainRule {
 public:
  /// Keeps a reference to the network. Tables have `width` values for each node.
  PlainRule(const Network& network, Rule rule, std::uint32_t faults, std::size_t width)
      : network_(network), rule_(rule), faults_(faults), width_(width) {}

  /// Of the node's coordinates from `first` to before `end`. `lies` are those on its links, ordered by
  /// sender.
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
  const Network& network_;
  Rule rule_;
  std::uint32_t faults_;
  std::size_t width_;
  /// By node, or empty.
  std::vector<bool> silent_;
  /// The values received, and then the rule's scratch space.
  std::vector<Real> room_;
};

}  // namespace iabc::simulation
