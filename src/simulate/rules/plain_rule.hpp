// A rule applied to one node at a time, for the nodes and the rules that the kernels cannot serve.
#pragma once

#include "core/support/watch.hpp"
#include "core/threat/trust.hpp"
#include "iabc/simulate.hpp"
#include "simulate/rules/kernel.hpp"
#include "simulate/rules/whole_rule.hpp"

namespace iabc::simulation {

/// Whether it is a lie that a node takes for a value, and would remember.
inline bool tells_a_value(const Fault& fault) {
  return fault.kind == Fault::Kind::faulty && fault.value && protocol::is_finite(*fault.value);
}

template <class Real>
class PlainRule {
 public:
  /// Tables have `width` values for each node.
  PlainRule(RuleInUse rule, std::size_t width, const Deadline* stop = nullptr)
      : rule_(std::move(rule)),
        network_(rule_.network()),
        width_(width),
        watch_(stop),
        whole_(rule_, width, stop) {}
  PlainRule(const PlainRule&) = delete;
  PlainRule& operator=(const PlainRule&) = delete;

  const RuleInUse& rule() const { return rule_; }
  void set_round(std::uint64_t round) { rule_.round = round; }

  /// Of the node's coordinates from `first` to before `end`, or all of them for a whole rule. `lies`
  /// are those on its links, ordered by sender.
  void update(NodeId node, std::size_t first, std::size_t end, const Real* states,
              std::span<const Fault> lies, Real* next);

  /// From now on, these nodes' links deliver nothing.
  void silence(std::span<const NodeId> nodes);

  /// From now on the links deliver these, unless it is null. Keeps the pointer.
  void hear(const Deliveries* deliveries) { deliveries_ = deliveries; }

  /// From now on, what these send is never trimmed. Keeps a reference.
  void heed(const Trust& trust) { trust_ = &trust; }

  /// Orders the faults by receiver, sender and number, and redoes their receivers in `next`.
  /// Throws InputError for a link that does not exist, is named twice, or lacks a coordinate.
  void apply(std::vector<Fault>& faults, const Real* states, Real* next);
  /// The same for every node but those that rest, whose states stay.
  void apply_to_all(std::vector<Fault>& faults, const Real* states, Real* next,
                    const std::function<bool(NodeId)>& rests = {});
  /// Only orders them.
  void order(std::vector<Fault>& faults) const;

 private:
  /// Puts what the node receives in this coordinate at the start of `room_`.
  void receive(NodeId node, std::size_t column, const Real* states, std::span<const Fault> lies);
  /// The place of a lie's link, which must differ from the last one's.
  std::size_t place_of(const Fault& lie, std::optional<std::size_t>& last) const;
  /// Of what has been received.
  Real average_the_kept(NodeId node, Real own);
  void add_whole(NodeId node, const Real* states, std::span<const Fault> lies, Real* next);

  RuleInUse rule_;
  const Network& network_;
  std::size_t width_;
  Watch watch_;
  const Deliveries* deliveries_ = nullptr;
  const Trust* trust_ = nullptr;
  std::vector<std::size_t> ranks_;
  /// By node, or empty.
  std::vector<bool> silent_;
  /// The values received, and then the rule's scratch space.
  std::vector<Real> room_;
  std::vector<double> weights_;
  WholeRule<Real> whole_;
  std::vector<const Real*> rows_;
};

/// Throws InputError.
[[noreturn]] void refuse_fault(const Network& network, const Fault& fault, const std::string& cause);

}  // namespace iabc::simulation
