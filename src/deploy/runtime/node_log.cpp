#include "deploy/runtime/node_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "files/text/json_line.hpp"

namespace iabc::runtime {
namespace {

constexpr std::array<std::string_view, 4> event_names{"start", "round", "end", "result"};

}  // namespace

nlohmann::ordered_json value_json(std::span<const double> coordinates) {
  if (std::ranges::all_of(coordinates, [](double value) { return std::isnan(value); })) return nullptr;
  if (coordinates.size() == 1) return coordinates[0];
  return std::vector(coordinates.begin(), coordinates.end());
}

// Iterating over a number visits it once, and over null not at all.
NodeValue parse_value(const nlohmann::ordered_json& value) {
  NodeValue coordinates;
  for (const auto& each : value) coordinates.push_back(each.is_null() ? std::nan("") : each.get<double>());
  return coordinates;
}

// JSON has no infinity, so the library writes null.
nlohmann::ordered_json result_fields(const NodeResult& result) {
  using Json = nlohmann::ordered_json;
  Json::object_t senders;
  for (const SenderRecord& sender : result.senders) {
    senders.emplace_back(sender.name, Json{{"delivery", sender.delivery},
                                           {"late", sender.late},
                                           {"distance", or_null(sender.distance)},
                                           {"out_of_range", sender.out_of_range}});
  }
  return {{"settled", or_null(result.settled)},
          {"local_spread", result.local_spread},
          {"silent", result.silent},
          {"reading", to_string(result.reading)},
          {"input", value_json(result.input)},
          {"input_age_s", or_null(result.input_age_seconds)},
          {"out_of_range", result.out_of_range},
          {"confirmed", or_null(result.confirmed)},
          {"excused", result.excused},
          {"cause", result.settled == false ? Json(to_string(result.cause)) : Json()},
          {"senders", std::move(senders)}};
}

std::optional<SenderRecord> record_of(const NodeResult& result, const std::string& name, std::size_t place) {
  if (place < result.senders.size() && result.senders[place].name == name) return result.senders[place];
  const auto found = std::ranges::find(result.senders, name, &SenderRecord::name);
  return found == result.senders.end() ? std::nullopt : std::optional(*found);
}

NodeResult parse_result(const nlohmann::ordered_json& fields) {
  using Names = std::vector<std::string>;
  NodeResult result;
  result.period = fields.value("period", std::uint64_t{1});
  result.value = parse_value(fields.at("value"));
  result.local_spread = optional_field<double>(fields, "local_spread").value_or(HUGE_VAL);
  result.settled = optional_field<bool>(fields, "settled");
  result.silent = fields.at("silent").get<Names>();
  for (int state = 0; state <= static_cast<int>(ReadingState::garbled); ++state) {
    if (fields.at("reading").get<std::string>() == to_string(static_cast<ReadingState>(state)))
      result.reading = static_cast<ReadingState>(state);
  }
  result.input = parse_value(fields.at("input"));
  result.input_age_seconds = optional_field<double>(fields, "input_age_s");
  result.out_of_range = fields.at("out_of_range");
  result.confirmed = optional_field<bool>(fields, "confirmed");
  result.excused = optional_field<Names>(fields, "excused").value_or(Names());
  const nlohmann::ordered_json senders = fields.value("senders", nlohmann::ordered_json::object());
  for (const auto& [name, sender] : senders.items())
    result.senders.push_back({name, sender.at("delivery"), sender.at("late"),
                              optional_field<double>(sender, "distance"), sender.at("out_of_range")});
  const auto cause = optional_field<std::string>(fields, "cause");
  if (cause ? cause == to_string(protocol::Cause::disagrees) : std::isfinite(result.local_spread))
    result.cause = protocol::Cause::disagrees;
  if (result.settled != false) result.cause = protocol::Cause::none;
  return result;
}

std::string to_json_line(const Configuration& configuration, const NodeEvent& event) {
  using Json = nlohmann::ordered_json;
  Json line{{"version", 1},
            {"event", event_names.at(static_cast<std::size_t>(event.kind))},
            {"name", configuration.name},
            {"round", event.round},
            {"value", value_json(event.value)}};
  if (configuration.timetable.is_periodic()) line["period"] = event.period;
  if (event.kind == NodeEvent::Kind::start) {
    line["port"] = event.port;
    line["start_us"] = configuration.timetable.start_us;
  } else if (event.kind == NodeEvent::Kind::round) {
    line["failed_links"] = event.failures;
    Json& received = line["received"] = Json::object();
    const std::size_t width = configuration.dimensions;
    for (std::size_t link = 0; link < event.received.size() / width; ++link)
      received[configuration.senders[link].name] =
          value_json(std::span(event.received).subspan(link * width, width));
    for (std::size_t link = 0; link < event.sent_in.size(); ++link) {
      const std::string& name = configuration.senders[link].name;
      if (!received[name].is_null() && event.sent_in[link] != event.round)
        line["sent_in"][name] = event.sent_in[link];
    }
  } else {
    line.update(result_fields(event.result));
  }
  if (event.kind == NodeEvent::Kind::end) {
    line["interrupted"] = event.interrupted;
    line["rounds_over_faults"] = event.failures;
    for (std::size_t kind = 0; kind < reception_names.size(); ++kind)
      line["packets"][reception_names[kind]] = event.packets[kind];
  }
  for (const LinkChange& change : event.link_changes) {
    line["link_changes"].push_back({{"sender", configuration.senders[change.link].name},
                                    {"problem", change.cause.empty() ? Json() : Json(change.cause)},
                                    {"time", iso_time(change.time_us)}});
  }
  return one_line(line);
}

NodeEvent parse_event(const Configuration& configuration, std::string_view line) {
  const auto document = nlohmann::ordered_json::parse(line);
  NodeEvent event;
  event.kind =
      static_cast<NodeEvent::Kind>(choose("event", document.at("event").get<std::string>(), event_names));
  event.round = document.at("round");
  event.value = parse_value(document.at("value"));
  event.port = document.value("port", std::uint16_t{0});
  for (std::size_t link = 0; event.kind == NodeEvent::Kind::round && link < configuration.senders.size();
       ++link) {
    const NodeValue value = parse_value(document.at("received").at(configuration.senders[link].name));
    event.received.insert(event.received.end(), value.begin(), value.end());
    event.received.resize((link + 1) * configuration.dimensions, std::nan(""));
    event.sent_in.push_back(document.contains("sent_in")
                                ? document["sent_in"].value(configuration.senders[link].name, event.round)
                                : event.round);
  }
  if (event.kind == NodeEvent::Kind::end) {
    event.result = parse_result(document);
    event.interrupted = document.at("interrupted");
  }
  for (std::size_t kind = 0; event.kind == NodeEvent::Kind::end && kind < reception_names.size(); ++kind) {
    event.packets[kind] = document.at("packets").at(reception_names[kind]);
  }
  return event;
}

std::string ignored_packets(const PacketCounts& counts) {
  std::string list;
  for (std::size_t kind = 1; kind < counts.size(); ++kind) {
    if (counts[kind] > 0)
      list += fmt::format("{}{} {}", list.empty() ? "" : ", ", grouped_digits(counts[kind]),
                          reception_names[kind]);
  }
  std::ranges::replace(list, '_', ' ');
  return list;
}

}  // namespace iabc::runtime
