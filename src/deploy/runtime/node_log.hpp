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
  /// With `round`, for a node with memory: by sender, the round in which that was sent.
  std::vector<std::uint32_t> sent_in;
  /// With `round`: the links that had no value. With `end`: the rounds in which they were more than allowed.
  std::uint64_t failures = 0;
  /// With `result` and `end`.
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
/// Nothing if it is null, or absent as in the lines of an older node.
template <class Value, class Json>
std::optional<Value> optional_field(const Json& object, const char* key) {
  const auto found = object.find(key);
  return found == object.end() || found->is_null() ? std::nullopt
                                                   : std::optional(found->template get<Value>());
}
NodeValue parse_value(const nlohmann::ordered_json& value);
nlohmann::ordered_json result_fields(const NodeResult& result);
/// It is most likely in that place, unless the senders have changed since.
std::optional<SenderRecord> record_of(const NodeResult& result, const std::string& name, std::size_t place);
/// Of those fields, with `value` and perhaps `period`.
NodeResult parse_result(const nlohmann::ordered_json& fields);
NodeEvent parse_event(const Configuration& configuration, std::string_view line);

/// "3 duplicate, 1 forged"; empty if every packet was accepted.
std::string ignored_packets(const PacketCounts& counts);

}  // namespace iabc::runtime
