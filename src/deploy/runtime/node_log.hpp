// The JSON lines that a node writes, and that the cluster reads.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "deploy/runtime/sealing.hpp"
#include "iabc/node.hpp"

namespace iabc::runtime {

struct LinkChange {
  std::size_t link;
  /// Empty if the trouble is over.
  std::string_view cause;
  std::uint64_t time_us;
};

struct NodeEvent {
  enum class Kind { start, round, end, result };
  Kind kind = Kind::start;
  /// The first round to be played, the round just played, or the last one played.
  std::uint32_t round = 0;
  std::uint64_t period = 1;
  /// Empty if the node has none.
  NodeValue value;
  /// With `start`.
  std::uint16_t port = 0;
  /// With `round`: by sender and coordinate, NaN where nothing came.
  std::vector<double> received;
  /// With `round`: the links that brought nothing. With `end`: the rounds in which they were more than f.
  std::uint64_t failures = 0;
  /// With `end`.
  PacketCounts packets{};
  bool interrupted = false;
  /// With `result` and `end`.
  NodeResult result;
  /// With `round` and `end`: those since the previous such line.
  std::vector<LinkChange> link_changes;
};

std::string to_json_line(const Configuration& configuration, const NodeEvent& event);
/// Null, a number or a list. A coordinate that is NaN is null too.
nlohmann::ordered_json value_json(std::span<const double> coordinates);
NodeValue parse_value(const nlohmann::ordered_json& value);
nlohmann::ordered_json result_fields(const NodeResult& result);
NodeEvent parse_event(const Configuration& configuration, std::string_view line);

/// "3 duplicate, 1 forged"; empty if every packet was accepted.
std::string ignored_packets(const PacketCounts& counts);

}  // namespace iabc::runtime
