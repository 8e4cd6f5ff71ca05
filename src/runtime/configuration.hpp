// All that one node knows: its own links, f, the schedule and its keys.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "iabc/protocol/node.hpp"

namespace iabc::runtime {

using Key = std::array<std::uint8_t, 32>;

/// "host:port", with an IPv6 host in brackets.
struct Address {
  std::string host;
  std::uint16_t port = 0;

  /// The port may be left out if there is a default. Throws InputError.
  static Address parse(std::string_view text, std::optional<std::uint16_t> default_port = std::nullopt);
  std::string text() const;
};

struct Peer {
  std::string name;
  std::uint32_t id = 0;
  /// Of receivers only.
  Address address;
  Key key{};
};

struct Timetable {
  std::uint64_t start_us = 0;
  std::uint64_t slot_us = 100'000;
  std::uint32_t rounds = 0;

  std::uint64_t end_of(std::uint32_t round) const { return start_us + round * slot_us; }
  /// Throws InputError unless every time fits.
  void validate() const;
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
};

std::string to_json(const Configuration& configuration);
Configuration read_configuration(const std::string& path);

/// On the wall clock, in microseconds since 1970.
std::uint64_t now_us();

}  // namespace iabc::runtime
