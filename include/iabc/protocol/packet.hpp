/// @file
/// The packet that carries one value, or one vector, over one link. docs/deploying.md gives the layout.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace iabc::protocol {

inline constexpr uint8_t packet_version = 1;
inline constexpr size_t packet_size = 44;
/// On a link with a key, a tag of this size follows the packet.
inline constexpr size_t tag_size = 32;

/// A vector of two coordinates or more has its own version, which nodes that take single values ignore.
inline constexpr uint8_t vector_packet_version = 2;
/// So has a packet of any length that carries a level above 0.
inline constexpr uint8_t level_packet_version = 3;
inline constexpr uint32_t max_level = 0xFFFF;
/// With its tag, such a packet fits the 1,232 bytes that any IPv6 path carries whole.
inline constexpr size_t max_dimensions = 128;
constexpr size_t packet_size_for(size_t dimensions) { return packet_size + 8 * (dimensions - 1); }

/// Tells one run from every other, so that an old packet is never valid again.
struct RunId {
  uint64_t deployment = 0;
  /// Microseconds since 1970.
  uint64_t start_us = 0;
};

struct Packet {
  RunId run;
  /// Counted from 1.
  uint32_t round = 0;
  uint32_t from = 0;
  uint32_t to = 0;
  double value = 0;
  /// How far its sender is towards being confirmed; see `PeriodNode`.
  uint16_t level = 0;
};

/// A packet of any length, which refers to the bytes that it came from. `value` is its first coordinate.
struct VectorPacket : Packet {
  size_t dimensions = 1;
  const uint8_t* bytes = nullptr;

  double coordinate(size_t index) const;
};

namespace detail {

/// "iabc", the version, and three bytes for the length of a vector and the level.
constexpr uint64_t packet_prefix(size_t dimensions, uint16_t level = 0) {
  constexpr uint64_t name = 0x6961626300000000U;
  if (level > 0) return name | uint64_t{level_packet_version} << 24U | dimensions << 16U | level;
  return name | (dimensions == 1 ? uint64_t{packet_version} << 24U
                                 : uint64_t{vector_packet_version} << 24U | dimensions);
}
inline constexpr size_t values_offset = 36;

inline void put(uint8_t* bytes, size_t count, uint64_t number) {
  for (; count > 0; number >>= 8U) bytes[--count] = static_cast<uint8_t>(number);
}

inline uint64_t get(const uint8_t* bytes, size_t count) {
  uint64_t number = 0;
  for (size_t index = 0; index < count; ++index) number = number << 8U | bytes[index];
  return number;
}

inline void get_fields(const uint8_t* bytes, Packet& packet) {
  packet.run.deployment = get(bytes + 8, 8);
  packet.run.start_us = get(bytes + 16, 8);
  packet.round = static_cast<uint32_t>(get(bytes + 24, 4));
  packet.from = static_cast<uint32_t>(get(bytes + 28, 4));
  packet.to = static_cast<uint32_t>(get(bytes + 32, 4));
  packet.value = __builtin_bit_cast(double, get(bytes + values_offset, 8));
}

}  // namespace detail

inline double VectorPacket::coordinate(size_t index) const {
  return index == 0 ? value
                    : __builtin_bit_cast(double, detail::get(bytes + detail::values_offset + 8 * index, 8));
}

/// With these coordinates in place of the packet's value. Writes `packet_size_for(dimensions)` bytes, and
/// returns that.
template <class Real>
size_t encode_vector(const Packet& packet, const Real* coordinates, size_t dimensions, uint8_t* bytes) {
  detail::put(bytes, 8, detail::packet_prefix(dimensions, packet.level));
  detail::put(bytes + 8, 8, packet.run.deployment);
  detail::put(bytes + 16, 8, packet.run.start_us);
  detail::put(bytes + 24, 4, packet.round);
  detail::put(bytes + 28, 4, packet.from);
  detail::put(bytes + 32, 4, packet.to);
  for (size_t index = 0; index < dimensions; ++index)
    detail::put(bytes + detail::values_offset + 8 * index, 8,
                __builtin_bit_cast(uint64_t, static_cast<double>(coordinates[index])));
  return packet_size_for(dimensions);
}

/// Writes `packet_size` bytes.
inline void encode(const Packet& packet, uint8_t* bytes) { encode_vector(packet, &packet.value, 1, bytes); }

/// The size of the packet that these bytes start with, or 0 if they do not start with a whole one.
inline size_t decode_front(const uint8_t* bytes, size_t size, VectorPacket& packet) {
  if (size < packet_size) return 0;
  const auto last = static_cast<uint16_t>(detail::get(bytes + 6, 2));
  const bool has_level = bytes[4] == level_packet_version;
  const size_t dimensions = bytes[4] == packet_version ? 1 : (has_level ? bytes[5] : last);
  const uint16_t level = has_level ? last : 0;
  if (dimensions == 0 || dimensions > max_dimensions || size < packet_size_for(dimensions) ||
      detail::get(bytes, 8) != detail::packet_prefix(dimensions, level))
    return 0;
  packet.dimensions = dimensions;
  packet.bytes = bytes;
  packet.level = level;
  detail::get_fields(bytes, packet);
  return packet_size_for(dimensions);
}

/// False unless the bytes are exactly one packet of a single value, with no level.
inline bool decode(const uint8_t* bytes, size_t size, Packet& packet) {
  if (size != packet_size || detail::get(bytes, 8) != detail::packet_prefix(1)) return false;
  detail::get_fields(bytes, packet);
  packet.level = 0;
  return true;
}

}  // namespace iabc::protocol
