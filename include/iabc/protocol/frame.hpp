/// @file
/// The frame that carries a node's value to many receivers at once, with a short tag for each.
/// docs/radios.md gives the layout.
#pragma once

#include "calendar.hpp"
#include "node.hpp"

namespace iabc::protocol {

/// The first byte. No packet starts with it.
inline constexpr uint8_t frame_format = 0xB1;
inline constexpr size_t frame_header_size = 12;
inline constexpr size_t short_tag_size = 8;
/// What any IPv6 path carries whole.
inline constexpr size_t max_frame_size = 1232;
inline constexpr uint32_t max_frame_id = 0xFFFF;

constexpr size_t frame_size_for(size_t dimensions, size_t tags) {
  return frame_header_size + 8 * dimensions + short_tag_size * tags;
}
/// How many fit a frame of at most `limit` bytes.
constexpr size_t tags_in(size_t limit, size_t dimensions) {
  return limit < frame_size_for(dimensions, 0) ? 0 : (limit - frame_size_for(dimensions, 0)) / short_tag_size;
}

/// A frame has only the low bits of its period and slot. A receiver takes those that lie nearest to its own.
struct Moment {
  uint64_t period = 1;
  uint32_t slot = 0;
};

/// A receiver that is being given up gets no tag once the overlap is over.
template <class Peer>
constexpr bool is_served(const Peer& receiver, uint64_t now_us) {
  return receiver.changing_until_us == 0 || now_us < receiver.changing_until_us;
}

/// Whether a whole frame's tags are for receivers whose ids lie around this one.
inline bool is_addressed_to(const uint8_t* frame, uint32_t id) {
  return detail::get(frame + 8, 2) <= id && id <= detail::get(frame + 10, 2);
}

/// Makes and checks frames. A `Peer` has the fields of `iabc_peer`. `hmac(key, message, size, digest)` is
/// HMAC-SHA-256 with a key of 32 bytes, and returns false if it fails.
template <class Hmac>
class FrameCodec {
 public:
  /// `message` is where it puts together what a tag covers, and needs `packet_size_for(dimensions)` bytes.
  FrameCodec(size_t dimensions, uint8_t* message, Hmac hmac)
      : dimensions_(dimensions), message_(message), hmac_(hmac) {}

  /// Sets what `write` will send. The packet's receiver and value are not used.
  template <class Real>
  void load(const Packet& packet, uint64_t period, const Real* coordinates) {
    // A message has its values where a packet has them.
    encode_vector(packet, coordinates, dimensions_, message_);
    put_context(packet);
    header()[0] = frame_format;
    detail::put(header() + 1, 2, packet.from);
    detail::put(header() + 3, 1, period);
    detail::put(header() + 4, 2, packet.round);
    detail::put(header() + 6, 2, packet.level);
  }

  /// Writes the slot's next frame and returns its size, or 0 if there is none. `cursor` is 0 when a slot
  /// opens. While any old key counts, each frame goes out twice, first under the old keys.
  template <class Peer>
  size_t write(const Peer* receivers, size_t count, size_t limit, uint64_t now_us, size_t& cursor,
               uint8_t* frame) {
    if (cursor < count && !has_old_keys(receivers, count, now_us)) cursor = count;
    while (cursor < 2 * count && !is_served(receivers[cursor % count], now_us)) ++cursor;
    if (cursor >= 2 * count || tags_in(limit, dimensions_) == 0) return 0;
    const bool under_old_keys = cursor < count;
    const size_t first = cursor % count;
    size_t tags = 0;
    size_t end = first;
    for (; end < count && tags < tags_in(limit, dimensions_); ++end) {
      if (!is_served(receivers[end], now_us)) continue;
      if (tags++ == 0) detail::put(header() + 8, 2, receivers[end].id);
      detail::put(header() + 10, 2, receivers[end].id);
    }
    cursor += end - first;
    detail::put(message_ + size_offset, 4, frame_size_for(dimensions_, tags));
    size_t size = frame_size_for(dimensions_, 0);
    __builtin_memcpy(frame, header(), size);
    for (const Peer* receiver = receivers + first; receiver != receivers + end; ++receiver) {
      if (!is_served(*receiver, now_us)) continue;
      const bool is_old = under_old_keys && now_us < receiver->old_key_until_us;
      if (!sign(is_old ? &receiver->old_key[0] : &receiver->key[0])) return 0;
      __builtin_memcpy(frame + size, digest_, short_tag_size);
      size += short_tag_size;
    }
    return size;
  }

  /// Fills in what any bytes claim, in a packet that has the receiver's own deployment and id. It is
  /// `accepted`, `malformed`, or a `stranger` if its tags are for others. Trust it only after `is_from`.
  Reception read(const uint8_t* frame, size_t size, const Timetable& timetable, Moment own,
                 VectorPacket& packet) {
    const size_t front = frame_size_for(dimensions_, 0);
    if (size <= front || size > max_frame_size || (size - front) % short_tag_size != 0 ||
        frame[0] != frame_format)
      return Reception::malformed;
    if (!is_addressed_to(frame, packet.to)) return Reception::stranger;
    __builtin_memcpy(header(), frame, front);
    const auto periods_ahead = static_cast<int8_t>(frame[3] - own.period);
    const uint32_t slot = periods_ahead == 0 && own.slot > 0x8000 ? own.slot : 0x8000;
    packet.run.start_us = timetable.start_of(own.period + periods_ahead);
    packet.round = slot + static_cast<int16_t>(detail::get(frame + 4, 2) - slot);
    packet.from = static_cast<uint32_t>(detail::get(frame + 1, 2));
    packet.level = static_cast<uint16_t>(detail::get(frame + 6, 2));
    packet.value = __builtin_bit_cast(double, detail::get(frame + frame_header_size, 8));
    packet.dimensions = dimensions_;
    packet.bytes = message_;
    put_context(packet);
    detail::put(message_ + size_offset, 4, size);
    return Reception::accepted;
  }

  /// Whether the frame that was last read has a tag under a key of this sender that counts.
  template <class Peer>
  bool is_from(const Peer& sender, const uint8_t* frame, size_t size, uint64_t now_us) {
    return has_tag(&sender.key[0], frame, size) ||
           (now_us < sender.old_key_until_us && has_tag(&sender.old_key[0], frame, size));
  }

 private:
  static constexpr size_t size_offset = 20;

  template <class Peer>
  static bool has_old_keys(const Peer* receivers, size_t count, uint64_t now_us) {
    for (size_t place = 0; place < count; ++place) {
      if (now_us < receivers[place].old_key_until_us) return true;
    }
    return false;
  }

  uint8_t* header() const { return message_ + detail::values_offset - frame_header_size; }

  void put_context(const Packet& packet) {
    detail::put(message_, 8, packet.run.deployment);
    detail::put(message_ + 8, 8, packet.run.start_us);
    detail::put(message_ + 16, 4, packet.round);
  }

  bool sign(const uint8_t* key) { return hmac_(key, message_, packet_size_for(dimensions_), digest_); }

  /// Its time does not depend on how much of a tag is right.
  bool has_tag(const uint8_t* key, const uint8_t* frame, size_t size) {
    if (!sign(key)) return false;
    bool found = false;
    for (size_t tag = frame_size_for(dimensions_, 0); tag < size; tag += short_tag_size) {
      volatile unsigned difference = 0;
      for (size_t index = 0; index < short_tag_size; ++index)
        difference = difference | (frame[tag + index] ^ digest_[index]);
      found |= difference == 0;
    }
    return found;
  }

  size_t dimensions_;
  uint8_t* message_;
  Hmac hmac_;
  uint8_t digest_[32];
};

}  // namespace iabc::protocol
