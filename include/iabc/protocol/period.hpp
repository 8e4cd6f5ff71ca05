/// @file
/// One node through a whole period on links that may lose and delay: the rounds, with memory, and then the
/// check slots, in which it finds out whether it has settled and is confirmed. It needs no heap. The links
/// that lie must be the same throughout, unless there is neither memory nor a second check slot.
/// docs/lossy-links.md has the rules.
#pragma once

#include "node.hpp"

namespace iabc::protocol {

/// The same for all nodes of a deployment.
struct Schedule {
  uint32_t rounds = 0;
  /// After the rounds, the nodes send their final values in so many slots, and do not move.
  uint32_t check_slots = 0;
  /// A value is used for so many rounds after the one in which it was sent, unless a newer one comes.
  uint32_t memory = 0;
  /// A node excuses any `miss` senders, and `lose` more that it never heard.
  uint32_t miss = 0;
  uint32_t lose = 0;
  /// The level at which a node is confirmed, which is the number of nodes. 0 if none ever is.
  uint32_t levels = 0;

  constexpr uint32_t slots() const { return rounds + check_slots; }
};

/// Neighbours must end closer than this to be confirmed. The margin covers rounding.
template <class Real>
constexpr Real gap_to_confirm(Real epsilon, uint32_t levels) {
  return epsilon / static_cast<Real>(levels - 1) * static_cast<Real>(0.999);
}

/// What a node makes of a sender.
enum class Standing : uint8_t { silent, far, near, excused };

/// What a node keeps of one link, besides its values.
struct LinkMemory {
  /// The rounds in which its value in use, and the one that waits for the next round, were sent; 0 for none.
  uint32_t held = 0;
  uint32_t ahead = 0;
  uint16_t level = 0;
  /// As of the last `close_slot`.
  Standing standing = Standing::silent;
  bool was_heard : 1;
  /// Its final value did not fit the node's type.
  bool is_rounded : 1;
  /// Its sender may not know of the link yet, and is excused if it is never heard. The caller may set this.
  bool is_new : 1;
};

/// Why a node has not settled.
enum class Cause : uint8_t {
  none,
  disagrees,  ///< More than f senders were heard, and are epsilon or more away.
  unheard,    ///< It did not hear enough to tell.
};

template <class Real>
struct Judgement {
  /// As in `Assessment`, over the senders that are not excused.
  Real local_spread;
  Cause cause;
  /// Any two honest nodes that are confirmed are within epsilon, whatever was lost.
  bool confirmed;

  constexpr bool settled() const { return cause == Cause::none; }
};

template <class Real, size_t fixed_dimensions = 0>
class PeriodNode : private VectorNode<Real, fixed_dimensions> {
  using Base = VectorNode<Real, fixed_dimensions>;

 public:
  using Base::coordinates;
  using Base::dimensions;
  using Base::is_silent;
  using Base::link_from;
  using Base::received;
  /// It goes on counting through the check slots.
  using Base::round;
  using Base::storage_for;

  /// As for `VectorNode`; `links` needs an entry for each sender. A node with no reading starts from NaN.
  PeriodNode(const NodeSetup& setup, const Schedule& schedule, Real epsilon, Real* coordinates,
             size_t dimensions, Real* storage, LinkMemory* links, uint32_t first_round = 1)
      : Base(setup, coordinates, dimensions, storage, first_round),
        schedule_(schedule),
        epsilon_(epsilon),
        links_(links) {
    for (size_t link = 0; link < senders(); ++link) links_[link] = {};
  }

  /// Without one, it must not send.
  bool has_value() const { return !Base::is_missing(coordinates()[0]); }
  bool is_checking() const { return round() > schedule_.rounds; }
  bool is_over() const { return round() > schedule_.slots(); }
  const LinkMemory& link(size_t place) const { return links_[place]; }
  /// As of the last `close_slot`.
  const Judgement<Real>& judgement() const { return judgement_; }
  /// More than f senders were heard in time, so an honest one has the same time as this node.
  bool is_vouched_for() const { return is_vouched_for_; }

  Packet packet_for(uint32_t receiver) const {
    Packet packet = Base::packet_for(receiver);
    packet.level = level_;
    return packet;
  }
  /// Writes this slot's packet, and returns its size, which is `packet_size_for(dimensions())`.
  size_t encode_for(uint32_t receiver, uint8_t* bytes) const {
    return encode_vector(packet_for(receiver), coordinates(), dimensions(), bytes);
  }

  /// Takes a link's newest value, if it is late or early by no more than the memory allows. A sender's first
  /// check packet fixes its final value.
  Reception receive_vector(const VectorPacket& packet) {
    return take(packet, packet.dimensions, [&](size_t column) { return packet.coordinate(column); });
  }
  Reception receive(const Packet& packet) {
    return take(packet, 1, [&](size_t) { return packet.value; });
  }
  Reception receive(const uint8_t* bytes, size_t size) {
    VectorPacket packet;
    return size > 0 && decode_front(bytes, size, packet) == size ? receive_vector(packet)
                                                                 : Reception::malformed;
  }

  /// Call it when a slot closes. It is the two below, for a caller with nothing to look at in between.
  void finish_slot() {
    close_slot();
    open_next_slot();
  }

  /// Judges what has come. A node with no value first takes its senders' median, if it can.
  void close_slot() {
    if (!has_value()) Base::adopt_median();
    if (is_checking() && has_value() && schedule_.levels > 0) raise_level();
    const size_t counted = senders() - excuse();
    judgement_.local_spread = Base::local_spread(
        counted, [this](size_t link) { return links_[link].standing != Standing::excused; });
    size_t far = 0;
    size_t in_time = 0;
    for (size_t link = 0; link < senders(); ++link) {
      far += links_[link].standing == Standing::far ? 1 : 0;
      in_time += links_[link].held > 0 ? 1 : 0;
    }
    is_vouched_for_ |= in_time > Base::setup().faults;
    const Cause cause = has_value() && far > Base::setup().faults ? Cause::disagrees : Cause::unheard;
    judgement_.cause = judgement_.local_spread < epsilon_ ? Cause::none : cause;
    // A node of very few senders has every level without hearing any.
    judgement_.confirmed = judgement_.settled() && level_ > 0 && level_ >= schedule_.levels;
  }

  /// Updates the value, unless that is final.
  void open_next_slot() {
    const uint32_t next = round() + 1;
    for (size_t link = 0; link < senders(); ++link) {
      LinkMemory& memory = links_[link];
      if (memory.ahead > 0) {
        memory.held = memory.ahead;
        memory.ahead = 0;
      } else {
        const bool lasts = !is_too_old(memory.held, next);
        Base::store(next, link,
                    [&](size_t column) { return lasts ? received(link, column) : Base::missing(); });
      }
    }
    if (is_checking()) {
      Base::set_round(next);
    } else {
      Base::finish_round();
    }
  }

  /// Passes over rounds in which nothing came. The value stays, and the senders' are forgotten.
  void skip_to(uint32_t later_round) {
    for (size_t link = 0; link < senders(); ++link) {
      for (uint32_t inbox = 0; inbox < 2; ++inbox)
        Base::store(inbox, link, [](size_t) { return Base::missing(); });
      links_[link].held = links_[link].ahead = links_[link].level = 0;
    }
    Base::set_round(later_round);
  }

 private:
  size_t senders() const { return Base::setup().sender_count; }
  bool is_final(uint32_t sent_in) const { return sent_in > schedule_.rounds; }
  bool is_too_old(uint32_t sent_in, uint32_t used_in) const {
    if (is_final(sent_in) || is_final(used_in)) return !is_final(sent_in);
    return sent_in == 0 || (sent_in < used_in && used_in - sent_in > schedule_.memory);
  }

  /// Bits are compared, since that needs no arithmetic in double.
  static bool fits(double value) {
    const auto narrowed = static_cast<double>(static_cast<Real>(value));
    return __builtin_bit_cast(uint64_t, narrowed) == __builtin_bit_cast(uint64_t, value);
  }

  bool is_too_early(uint32_t sent_in) const {
    // A sender may have a check round although this node has none.
    const uint32_t last = schedule_.check_slots > 0 ? schedule_.slots() : schedule_.rounds + 1;
    return sent_in > last || (sent_in > round() && sent_in - round() - 1 > schedule_.memory);
  }

  template <class Coordinate>
  Reception take(const Packet& packet, size_t length, Coordinate coordinate) {
    size_t link = 0;
    if (const Reception found = Base::find_link(packet, link); found != Reception::accepted) return found;
    LinkMemory& memory = links_[link];
    memory.was_heard = true;
    if (is_too_old(packet.round, round())) return Reception::old_round;
    if (is_too_early(packet.round)) return Reception::early_round;
    if (const Reception found = Base::screen(length, coordinate); found != Reception::accepted) return found;
    const bool is_early = packet.round > round() && !is_checking();
    uint32_t& newest = memory.ahead > 0 && is_early ? memory.ahead : memory.held;
    if (packet.round <= newest) return packet.round == newest ? Reception::duplicate : Reception::old_round;
    if (is_final(packet.round) && packet.level > memory.level) memory.level = packet.level;
    if (is_final(newest)) {
      newest = packet.round;
      return Reception::accepted;
    }
    (is_early ? memory.ahead : memory.held) = packet.round;
    Base::store(is_early ? round() + 1 : round(), link, coordinate);
    for (size_t column = 0; sizeof(Real) < sizeof(double) && is_final(packet.round) && column < length;
         ++column)
      memory.is_rounded |= !fits(coordinate(column));
    return Reception::accepted;
  }

  /// The largest over the coordinates. With `share`, it allows for that much rounding of the sender's value.
  Real distance(size_t link, Real share = 0) const {
    Real largest = 0;
    for (size_t column = 0; column < dimensions(); ++column) {
      const Real apart = Base::distance(link, column) + share * detail::magnitude(received(link, column));
      if (!(apart <= largest)) largest = apart < Base::infinity() ? apart : Base::infinity();
    }
    return largest;
  }

  /// Sets every standing, and returns how many are excused.
  size_t excuse() {
    size_t excused = 0;
    size_t dead = 0;
    for (size_t link = 0; link < senders(); ++link) {
      Standing& standing = links_[link].standing;
      standing =
          is_silent(link) ? Standing::silent : (distance(link) < epsilon_ ? Standing::near : Standing::far);
      if (links_[link].was_heard || (!links_[link].is_new && dead++ >= schedule_.lose)) continue;
      standing = Standing::excused;
      ++excused;
    }
    for (uint32_t missed = 0; missed < schedule_.miss; ++missed, ++excused) {
      size_t worst = senders();
      for (size_t link = 0; link < senders(); ++link) {
        if (links_[link].standing < Standing::near &&
            (worst == senders() || distance(link) > distance(worst)))
          worst = link;
      }
      if (worst == senders()) break;
      links_[worst].standing = Standing::excused;
    }
    return excused;
  }

  /// docs/proofs.md says why this confirms no one wrongly.
  void raise_level() {
    const Real gap = gap_to_confirm(epsilon_, schedule_.levels);
    const size_t faults = Base::setup().faults;
    if (faults >= senders() || schedule_.miss >= senders() - faults) {
      level_ = max_level;
      return;
    }
    detail::Sieve<Real, true> lowest{Base::scratch(), 0, faults + schedule_.miss + 1};
    for (size_t link = 0; link < senders(); ++link) {
      const LinkMemory& memory = links_[link];
      const bool is_near = distance(link, memory.is_rounded ? static_cast<Real>(1.2e-7) : 0) < gap;
      Real vouched = is_near ? static_cast<Real>(memory.level + 1) : 0;
      lowest.pass(vouched);
    }
    const auto level = static_cast<uint32_t>(lowest.held[faults + schedule_.miss]);
    // It goes on rising, for receivers that know of more nodes than this one does.
    level_ = static_cast<uint16_t>(level < max_level ? level : max_level);
  }

  Schedule schedule_;
  Real epsilon_;
  LinkMemory* links_;
  uint16_t level_ = 0;
  bool is_vouched_for_ = false;
  Judgement<Real> judgement_{Base::infinity(), Cause::unheard, false};
};

}  // namespace iabc::protocol
