// One node's state machine. Packets and the ends of rounds go in, and packets come out; the caller owns
// the radio, the clock, the keys and the memory.
#pragma once

#include "iabc/protocol/packet.hpp"
#include "iabc/protocol/rule.hpp"

namespace iabc::protocol {

struct NodeSetup {
  RunId run;
  uint32_t id = 0;
  uint32_t faults = 0;
  Rule rule = Rule::trimmed;
  /// The ids of the nodes that this one hears, in rising order. The array must outlive the node.
  const uint32_t* senders = nullptr;
  size_t sender_count = 0;
};

/// What became of a packet. Only `accepted` changes the node.
enum class Reception {
  accepted,
  malformed,
  other_run,
  stranger,
  old_round,
  early_round,
  not_finite,
  duplicate
};

namespace detail {

inline float magnitude(float value) { return __builtin_fabsf(value); }
template <class Real>
Real magnitude(Real value) {
  return value < 0 ? -value : value;
}

}  // namespace detail

/// What one round shows a node of the agreement. docs/deploying.md says what that proves.
template <class Real>
struct Assessment {
  /// The (f+1)-th largest distance from the own value to those received; a silent link is infinitely far.
  Real local_spread;
  /// The links that brought nothing. `Node::is_silent` says which.
  size_t silent;

  constexpr bool settled(Real epsilon) const { return local_spread < epsilon; }
};

template <class Real>
class Node {
 public:
  static constexpr size_t storage_per_sender = 4;

  /// `storage` needs `storage_per_sender` values for each sender, and must outlive the node.
  /// A node that starts late passes the round that is under way.
  Node(const NodeSetup& setup, Real input, Real* storage, uint32_t first_round = 1)
      : setup_(setup), value_(input), storage_(storage), round_(first_round) {
    for (size_t slot = 0; slot < 2 * setup.sender_count; ++slot) storage_[slot] = missing();
  }
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;

  Real value() const { return value_; }
  uint32_t round() const { return round_; }
  /// For a reading that arrives after the node was made. Call it before the first packet goes out.
  void set_value(Real value) { value_ = value; }

  /// This round's packet for one receiver.
  Packet packet_for(uint32_t receiver) const {
    return {setup_.run, round_, setup_.id, receiver, static_cast<double>(value_)};
  }

  /// The sender's place among the senders, or `sender_count` for a stranger.
  size_t link_from(uint32_t sender) const {
    size_t low = 0;
    for (size_t high = setup_.sender_count; low < high;) {
      const size_t middle = (low + high) / 2;
      if (setup_.senders[middle] == sender) return middle;
      if (setup_.senders[middle] < sender) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return setup_.sender_count;
  }

  /// Takes the first value on each link for this round, and for the next, whose sender may be ahead.
  Reception receive(const Packet& packet) {
    if (packet.run.deployment != setup_.run.deployment || packet.run.start_us != setup_.run.start_us)
      return Reception::other_run;
    const size_t link = link_from(packet.from);
    if (packet.to != setup_.id || link == setup_.sender_count) return Reception::stranger;
    if (packet.round < round_) return Reception::old_round;
    if (packet.round - round_ > 1) return Reception::early_round;
    const auto value = static_cast<Real>(packet.value);
    if (!is_finite(value)) return Reception::not_finite;
    Real& slot = inbox(packet.round)[link];
    if (is_finite(slot)) return Reception::duplicate;
    slot = value;
    return Reception::accepted;
  }

  Reception receive(const uint8_t* bytes, size_t size) {
    Packet packet;
    return decode(bytes, size, packet) ? receive(packet) : Reception::malformed;
  }

  /// This round's value on a link; NaN if none has come.
  Real received(size_t link) const { return inbox(round_)[link]; }

  bool is_silent(size_t link) const { return !is_finite(received(link)); }

  /// Call it when the round's slot closes, before `finish_round`.
  Assessment<Real> assess() const {
    const size_t count = setup_.sender_count;
    detail::Sieve<Real, false> farthest{storage_ + 2 * count, 0,
                                        setup_.faults < count ? setup_.faults + 1 : 0};
    // With f senders or fewer, all that a node hears may be lies. With none and no faults, it is the source.
    Assessment<Real> seen{count == 0 && setup_.faults == 0 && is_finite(value_) ? 0 : infinity(), 0};
    for (size_t link = 0; link < count; ++link) {
      Real distance = detail::magnitude(received(link) - value_);
      if (!(distance < infinity())) distance = infinity();
      seen.silent += is_silent(link) ? 1 : 0;
      farthest.pass(distance);
    }
    if (farthest.size > 0) seen.local_spread = farthest.held[farthest.size - 1];
    return seen;
  }

  /// A node with no reading starts from NaN, sends nothing, and calls this before `finish_round`. Once 2f + 1
  /// links bring a value it takes their median, which f lies cannot move out of the true values' range.
  bool adopt_median() {
    size_t heard = 0;
    for (size_t link = 0; link < setup_.sender_count; ++link) heard += is_silent(link) ? 0 : 1;
    if (heard == 0 || (heard - 1) / 2 < setup_.faults) return false;
    detail::Sieve<Real, true> lowest{storage_ + 2 * setup_.sender_count, 0, heard / 2 + 1};
    for (size_t link = 0; link < setup_.sender_count; ++link) {
      if (Real value = received(link); is_finite(value)) lowest.pass(value);
    }
    value_ = lowest.held[heard / 2];
    return true;
  }

  /// Updates the value and moves to the next round. Returns the number of links that brought nothing:
  /// with more than f, agreement is no longer guaranteed, though the value stays in range.
  size_t finish_round() {
    Real* const values = inbox(round_++);
    value_ = update(setup_.rule, value_, values, setup_.sender_count, setup_.faults,
                    storage_ + 2 * setup_.sender_count);
    size_t silent = 0;
    for (size_t link = 0; link < setup_.sender_count; ++link) {
      silent += is_finite(values[link]) ? 0 : 1;
      values[link] = missing();
    }
    return silent;
  }

 private:
  static constexpr Real missing() { return static_cast<Real>(__builtin_nanf("")); }
  static constexpr Real infinity() { return static_cast<Real>(__builtin_inff()); }
  Real* inbox(uint32_t round) const { return storage_ + round % 2 * setup_.sender_count; }

  NodeSetup setup_;
  Real value_;
  Real* storage_;
  uint32_t round_;
};

}  // namespace iabc::protocol
