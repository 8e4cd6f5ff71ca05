// The packet that carries one value over one link. docs/deploying.md gives the layout.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace iabc::protocol {

inline constexpr uint8_t packet_version = 1;
inline constexpr size_t packet_size = 44;
/// On a link with a key, a tag of this size follows the packet.
inline constexpr size_t tag_size = 32;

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
};

namespace detail {

/// "iabc", the version, and three bytes that are zero in this version.
inline constexpr uint64_t packet_prefix = 0x6961626300000000U | uint64_t{packet_version} << 24U;

inline void put(uint8_t* bytes, size_t count, uint64_t number) {
  for (; count > 0; number >>= 8U) bytes[--count] = static_cast<uint8_t>(number);
}

inline uint64_t get(const uint8_t* bytes, size_t count) {
  uint64_t number = 0;
  for (size_t index = 0; index < count; ++index) number = number << 8U | bytes[index];
  return number;
}

}  // namespace detail

/// Writes `packet_size` bytes.
inline void encode(const Packet& packet, uint8_t* bytes) {
  detail::put(bytes, 8, detail::packet_prefix);
  detail::put(bytes + 8, 8, packet.run.deployment);
  detail::put(bytes + 16, 8, packet.run.start_us);
  detail::put(bytes + 24, 4, packet.round);
  detail::put(bytes + 28, 4, packet.from);
  detail::put(bytes + 32, 4, packet.to);
  detail::put(bytes + 36, 8, __builtin_bit_cast(uint64_t, packet.value));
}

/// False unless the bytes are exactly one packet of this version.
inline bool decode(const uint8_t* bytes, size_t size, Packet& packet) {
  if (size != packet_size || detail::get(bytes, 8) != detail::packet_prefix) return false;
  packet.run.deployment = detail::get(bytes + 8, 8);
  packet.run.start_us = detail::get(bytes + 16, 8);
  packet.round = static_cast<uint32_t>(detail::get(bytes + 24, 4));
  packet.from = static_cast<uint32_t>(detail::get(bytes + 28, 4));
  packet.to = static_cast<uint32_t>(detail::get(bytes + 32, 4));
  packet.value = __builtin_bit_cast(double, detail::get(bytes + 36, 8));
  return true;
}

}  // namespace iabc::protocol
