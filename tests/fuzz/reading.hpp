// What every network reader must do with any bytes: give a network, or an InputError that names the file.
#pragma once

#include <cstdlib>

#include "iabc/error.hpp"
#include "iabc/snapshots.hpp"

namespace iabc::testing {

/// If the last byte of an input is not ASCII, the last two pick the options.
struct FuzzInput {
  std::string bytes;
  ReadOptions options;

  FuzzInput(const std::uint8_t* data, std::size_t size) : bytes(data, data + size) {
    if (size < 2 || (data[size - 1] & 0x80U) == 0) return;
    bytes.resize(size - 2);
    choose_format(data[size - 1] & 0x7FU);
    choose_columns(data[size - 2]);
  }

 private:
  void choose_format(unsigned choice) {
    static const std::vector<std::string_view> formats = readable_formats();
    if (choice % 64 < formats.size()) options.format = formats[choice % 64];
    if (choice >= 64) options.direction = Direction::undirected;
  }

  void choose_columns(unsigned choice) {
    const unsigned first = choice % 16;
    const unsigned second = choice / 16;
    if (first >= 1 && first <= 5) options.radius = 2;
    if (first >= 2 && first <= 5) options.coordinates = static_cast<CoordinateColumns>(first - 2);
    if (first >= 6 && first <= 8) options.min_weight = 0.5;
    if (first == 7 || first == 8) options.weight = first == 7 ? "3" : "w";
    if (first == 9 || first == 10) options.source = first == 9 ? "3" : "a";
    if (first == 9 || first == 11) options.target = "1";
    if (second == 1 || second == 2) options.header = second == 1;
    if (second >= 3 && second <= 7) options.delimiter = ",;\t| "[second - 3];
    if (second == 8 || second == 9) options.variable = second == 8 ? "A" : "A@2";
    if (second == 10) options.sheets = {"A", "B"};
    if (second == 8 && first >= 12) options.variables = {"links"};
    if (first == 12 && second < 8) options.where = {second % 2 == 0 ? "u=1" : "status!=open"};
    if (first == 11 || first == 7) options.max_weight = 3;
    options.phases = first == 14;
    options.transpose = second == 11;
    if (second >= 12) options.time = second % 2 == 0 ? "t" : (first == 12 ? "start" : "1");
    options.parallel = second < 12 && (first >= 13 || first == 8 || first == 5);
    if (second >= 14) options.step = 100;
  }
};

/// A header may rightly ask for millions of nodes, which is too slow to fuzz.
inline bool may_ask_for_much(std::string_view text) {
  std::size_t digits = 0;
  for (const char letter : text) {
    digits = letter >= '0' && letter <= '9' ? digits + 1 : (letter == '\0' ? digits : 0);
    if (digits == 5) return true;
  }
  return false;
}

/// The snapshots are as many as announced, and their times rise.
inline void walk_through(const Snapshots& snapshots) {
  const Snapshots::Cursor next = snapshots.cursor();
  std::uint64_t count = 0;
  double before = snapshots.first().value;
  for (std::optional<Network> network; count < 200 && (network = next()); ++count) {
    const double time = network->origin().time.value_or(Moment()).value;
    if (time < before) std::abort();
    before = time;
  }
  if (count != std::min<std::uint64_t>(snapshots.size(), 200)) std::abort();
}

inline void read_or_refuse(const FuzzInput& input) {
  try {
    if (!input.options.time.empty()) return walk_through(parse_snapshots(input.bytes, input.options));
    const LoadedNetwork loaded = parse_network(input.bytes, input.options);
    if (loaded.network.find(loaded.network.name(0)) != 0) std::abort();
    for (const Link link : loaded.added) {
      if (loaded.network.multiplicity(link) == 0) std::abort();
    }
  } catch (const InputError& error) {
    // Options that contradict each other are refused before the file is opened.
    const std::string_view message = error.what();
    if (!message.starts_with("input:") && !message.starts_with("--")) std::abort();
  }
}

}  // namespace iabc::testing
