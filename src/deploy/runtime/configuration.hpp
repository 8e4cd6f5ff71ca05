// All that one node knows: its own links, f, the schedule and its keys.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "files/text/text.hpp"
#include "iabc/protocol/calendar.hpp"
#include "iabc/protocol/period.hpp"

namespace iabc::runtime {

using Key = std::array<std::uint8_t, 32>;

inline constexpr std::uint32_t max_wire_id = 4'000'000'000;
/// Of check slots, and of the rounds of memory.
inline constexpr std::uint32_t max_extra_slots = 1'000'000;

/// "host:port", with an IPv6 host in brackets.
struct Address {
  std::string host;
  std::uint16_t port = 0;

  /// The port may be left out if there is a default. Throws InputError.
  static Address parse(std::string_view text, std::optional<std::uint16_t> default_port = std::nullopt);
  std::string text() const;
  bool operator==(const Address&) const = default;
};

struct Peer {
  std::string name;
  std::uint32_t id = 0;
  /// Of receivers only.
  Address address;
  Key key{};
  /// Of receivers only: which of the parallel links to it this is. Packets on link k come from the node's own
  /// id plus k - 1.
  std::uint32_t link = 1;
  /// Until then the key from before a rotation counts too, and packets go out under both.
  Key old_key{};
  std::uint64_t old_key_until_us = 0;
  /// If not 0, the other end may have an older file until then. Such a sender is new, and such a receiver is
  /// no longer one afterwards.
  std::uint64_t changing_until_us = 0;
};

using protocol::Timetable;
/// Throws InputError unless every time fits.
void validate_times(const Timetable& timetable);

/// What a node allows for, besides f faulty links in a round. See `protocol::Schedule`.
struct Allowances {
  std::uint32_t memory = 0;
  std::uint32_t miss = 0;
  std::uint32_t lose = 0;
  std::uint32_t levels = 0;
  /// It takes a reading outside the range for none.
  bool follows_out_of_range = false;

  bool operator==(const Allowances&) const = default;
};

struct Configuration {
  std::uint64_t deployment = 0;
  std::string name;
  std::uint32_t id = 0;
  std::uint32_t faults = 0;
  Rule rule = Rule::trimmed;
  Address listen;
  Timetable timetable;
  bool keyed = true;
  /// In rising order of id, which fixes the order of summation.
  std::vector<Peer> senders;
  std::vector<Peer> receivers;
  /// What the rounds were planned for. Files of iabc 0.1 do not say.
  std::optional<double> epsilon{};
  std::optional<std::array<double, 2>> range{};
  /// The coordinates of a value.
  std::size_t dimensions = 1;
  Allowances allowances{};
  /// Until then, a node that has yet to hear 2f + 1 senders follows, since it could not be moved.
  std::uint64_t new_until_us = 0;
  /// If not 0, the node sends frames of at most so many bytes, in place of a packet on each link.
  std::uint32_t frame_limit = 0;

  bool broadcasts() const { return frame_limit > 0; }
  /// Of a node that broadcasts.
  std::uint32_t longest_frame() const;
  /// The sender's place among the senders, or their number for a stranger.
  std::size_t link_from(std::uint32_t sender) const;
  /// Whether every message that counts is a packet in its own slot, and every sender counts.
  bool is_plain() const { return allowances == Allowances() && timetable.check_slots <= 1 && !broadcasts(); }
  protocol::Schedule schedule() const {
    return {timetable.rounds, timetable.check_slots, allowances.memory,
            allowances.miss,  allowances.lose,       allowances.levels};
  }
  /// How far from its own slot a packet may come and still count.
  std::uint64_t leeway_us() const { return (allowances.memory + std::uint64_t{1}) * timetable.slot_us; }
  /// So many links may bring nothing in a round, within what was planned for.
  std::uint64_t silence_allowed() const { return std::uint64_t{faults} + allowances.miss + allowances.lose; }
};

/// Throws InputError unless a value of this length fits a packet.
void validate_dimensions(std::uint64_t dimensions);
/// Throws InputError unless a frame of this size holds such a value and a tag.
void validate_frame_limit(std::uint64_t limit, std::size_t dimensions);
/// Throws InputError unless frames can name all its links.
void validate_frame_ids(const Configuration& configuration);

std::string to_json(const Configuration& configuration);
/// Without `wants_keys`, any keys are passed over, and need not be there.
Configuration parse_configuration(const Text& text, bool wants_keys = true);
inline Configuration read_configuration(const std::string& path) {
  return parse_configuration(load_text(path));
}

}  // namespace iabc::runtime
