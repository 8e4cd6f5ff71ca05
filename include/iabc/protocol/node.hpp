/// @file
/// One node's state machine. Packets and the ends of rounds go in, and packets come out; the caller owns
/// the radio, the clock, the keys and the memory.
#pragma once

#include "packet.hpp"
#include "rule.hpp"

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
  /// Of vectors, the largest over the coordinates.
  Real local_spread;
  /// The links that brought nothing. `Node::is_silent` says which.
  size_t silent;

  constexpr bool settled(Real epsilon) const { return local_spread < epsilon; }
};

/// A node whose value has from 1 to `max_dimensions` coordinates. Each moves as a single value would, so the
/// values stay in the inputs' bounding box, and may leave their convex hull. `fixed_dimensions`, unless 0,
/// makes the code smaller.
template <class Real, size_t fixed_dimensions = 0>
class VectorNode {
 public:
  static constexpr size_t storage_for(size_t senders, size_t dimensions) {
    return 2 * (dimensions + 1) * senders;
  }

  /// `coordinates` holds the input, and from then on the node's value. `storage` needs `storage_for` values.
  /// Both must outlive the node. A node that starts late passes the round that is under way.
  VectorNode(const NodeSetup& setup, Real* coordinates, size_t dimensions, Real* storage,
             uint32_t first_round = 1)
      : setup_(setup),
        coordinates_(coordinates),
        dimensions_(dimensions),
        storage_(storage),
        round_(first_round) {
    for (Real* slot = storage_; slot != scratch(); ++slot) *slot = missing();
  }
  VectorNode(const VectorNode&) = delete;
  VectorNode& operator=(const VectorNode&) = delete;

  const Real* coordinates() const { return coordinates_; }
  size_t dimensions() const { return fixed_dimensions > 0 ? fixed_dimensions : dimensions_; }
  uint32_t round() const { return round_; }

  /// This round's packet for one receiver, with the first coordinate alone.
  Packet packet_for(uint32_t receiver) const {
    return {setup_.run, round_, setup_.id, receiver, static_cast<double>(coordinates_[0])};
  }
  /// Writes the whole packet, and returns its size, which is `packet_size_for(dimensions())`.
  size_t encode_for(uint32_t receiver, uint8_t* bytes) const {
    return encode_vector(packet_for(receiver), coordinates_, dimensions(), bytes);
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
  /// A coordinate that is not finite counts as missing.
  Reception receive_vector(const VectorPacket& packet) {
    return take(packet, packet.dimensions, [&](size_t column) { return packet.coordinate(column); });
  }

  Reception receive(const Packet& packet) {
    return take(packet, 1, [&](size_t) { return packet.value; });
  }

  Reception receive(const uint8_t* bytes, size_t size) {
    if constexpr (fixed_dimensions == 1) {
      Packet single;
      return decode(bytes, size, single) ? receive(single) : Reception::malformed;
    }
    VectorPacket packet;
    return size > 0 && decode_front(bytes, size, packet) == size ? receive_vector(packet)
                                                                 : Reception::malformed;
  }

  /// This round's value on a link; NaN if none has come.
  Real received(size_t link, size_t coordinate = 0) const { return inbox(round_, coordinate)[link]; }

  /// Whether any coordinate is missing.
  bool is_silent(size_t link) const {
    for (size_t column = 0; column < dimensions(); ++column) {
      if (is_missing(received(link, column))) return true;
    }
    return false;
  }

  /// Call it when the round's slot closes, before `finish_round`.
  Assessment<Real> assess() const {
    return {local_spread(setup_.sender_count, [](size_t) { return true; }), silent_links()};
  }

  /// A node with no reading starts from NaN, sends nothing, and calls this before `finish_round`. Once 2f + 1
  /// links bring a value it takes their median, which f lies cannot move out of the true values' range.
  bool adopt_median() {
    const size_t heard = setup_.sender_count - silent_links();
    if (heard == 0 || (heard - 1) / 2 < setup_.faults) return false;
    for (size_t column = 0; column < dimensions(); ++column) {
      detail::Sieve<Real, true> lowest{scratch(), 0, heard / 2 + 1};
      for (size_t link = 0; link < setup_.sender_count; ++link) {
        if (Real value = received(link, column); !is_silent(link)) lowest.pass(value);
      }
      coordinates_[column] = lowest.held[heard / 2];
    }
    return true;
  }

  /// Updates the value and moves to the next round. Returns the number of links that brought nothing:
  /// with more than f, agreement is no longer guaranteed, though the value stays in range.
  size_t finish_round() {
    const size_t silent = silent_links();
    for (size_t column = 0; column < dimensions(); ++column) {
      Real* const values = inbox(round_, column);
      coordinates_[column] =
          update(setup_.rule, coordinates_[column], values, setup_.sender_count, setup_.faults, scratch());
      for (size_t link = 0; link < setup_.sender_count; ++link) values[link] = missing();
    }
    ++round_;
    return silent;
  }

 protected:
  static constexpr Real missing() { return static_cast<Real>(__builtin_nanf("")); }
  static constexpr bool is_missing(Real value) { return __builtin_isnan(value); }
  static constexpr Real infinity() { return static_cast<Real>(__builtin_inff()); }
  Real* inbox(uint32_t round, size_t column) const {
    return storage_ + (2 * column + round % 2) * setup_.sender_count;
  }
  Real* scratch() const { return inbox(0, dimensions()); }

  const NodeSetup& setup() const { return setup_; }
  void set_round(uint32_t round) { round_ = round; }

  /// `accepted` if the packet is of this run, and came on one of the node's links.
  Reception find_link(const Packet& packet, size_t& link) const {
    if (packet.run.deployment != setup_.run.deployment || packet.run.start_us != setup_.run.start_us)
      return Reception::other_run;
    link = link_from(packet.from);
    return packet.to != setup_.id || link == setup_.sender_count ? Reception::stranger : Reception::accepted;
  }

  template <class Coordinate>
  Reception screen(size_t length, Coordinate coordinate) const {
    if (length != dimensions()) return Reception::malformed;
    for (size_t column = 0; column < dimensions(); ++column) {
      if (is_finite(static_cast<Real>(coordinate(column)))) return Reception::accepted;
    }
    return Reception::not_finite;
  }

  template <class Coordinate>
  void store(uint32_t round, size_t link, Coordinate coordinate) {
    for (size_t column = 0; column < dimensions(); ++column) {
      const auto value = static_cast<Real>(coordinate(column));
      inbox(round, column)[link] = is_finite(value) ? value : missing();
    }
  }

  Real distance(size_t link, size_t column) const {
    const Real apart = detail::magnitude(received(link, column) - coordinates_[column]);
    return apart < infinity() ? apart : infinity();
  }

  /// Over the `count` links for which `counts` is true.
  template <class Counts>
  Real local_spread(size_t count, Counts counts) const {
    // With f senders or fewer, all that a node hears may be lies. With none and no faults, it is the source.
    if (count <= setup_.faults) return setup_.faults == 0 && is_finite(coordinates_[0]) ? 0 : infinity();
    Real spread = 0;
    for (size_t column = 0; column < dimensions(); ++column) {
      detail::Sieve<Real, false> farthest{scratch(), 0, setup_.faults + 1};
      for (size_t link = 0; link < setup_.sender_count; ++link) {
        if (Real apart = distance(link, column); counts(link)) farthest.pass(apart);
      }
      if (farthest.held[setup_.faults] > spread) spread = farthest.held[setup_.faults];
    }
    return spread;
  }

 private:
  template <class Coordinate>
  Reception take(const Packet& packet, size_t length, Coordinate coordinate) {
    size_t link = 0;
    if (const Reception found = find_link(packet, link); found != Reception::accepted) return found;
    if (packet.round < round_) return Reception::old_round;
    if (packet.round - round_ > 1) return Reception::early_round;
    if (const Reception found = screen(length, coordinate); found != Reception::accepted) return found;
    for (size_t column = 0; column < dimensions(); ++column) {
      if (!is_missing(inbox(packet.round, column)[link])) return Reception::duplicate;
    }
    store(packet.round, link, coordinate);
    return Reception::accepted;
  }

  size_t silent_links() const {
    size_t silent = 0;
    for (size_t link = 0; link < setup_.sender_count; ++link) silent += is_silent(link) ? 1 : 0;
    return silent;
  }

  NodeSetup setup_;
  Real* coordinates_;
  size_t dimensions_;
  Real* storage_;
  uint32_t round_;
};

/// A node with a single value.
template <class Real>
class Node : public VectorNode<Real, 1> {
 public:
  static constexpr size_t storage_per_sender = VectorNode<Real>::storage_for(1, 1);

  /// `storage` needs `storage_per_sender` values for each sender, and must outlive the node.
  Node(const NodeSetup& setup, Real input, Real* storage, uint32_t first_round = 1)
      : VectorNode<Real, 1>(setup, &value_, 1, storage, first_round), value_(input) {}

  Real value() const { return value_; }
  /// For a reading that arrives after the node was made. Call it before the first packet goes out.
  void set_value(Real value) { value_ = value; }

 private:
  Real value_;
};

}  // namespace iabc::protocol
