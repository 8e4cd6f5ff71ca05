#include "deploy/runtime/status_json.hpp"

#include <cmath>

#include "core/support/times.hpp"
#include "deploy/runtime/node_log.hpp"
#include "files/text/json_line.hpp"
#include "iabc/error.hpp"

namespace iabc::runtime {
namespace {

using OrderedJson = nlohmann::ordered_json;

OrderedJson whole_result(const NodeResult& result) {
  OrderedJson fields{{"period", result.period}, {"value", value_json(result.value)}};
  fields.update(result_fields(result));
  return fields;
}

}  // namespace

std::string to_json(const NodeResult& result) { return whole_result(result).dump(); }

std::string to_json_line(const NodeStatus& status) {
  const double null = std::nan("");  // As the library writes it.
  OrderedJson line{{"version", 1},
                   {"name", status.name},
                   {"time", to_seconds(status.time_us)},
                   {"period", status.period},
                   {"round", status.round},
                   {"value", value_json(status.value)},
                   {"wait_s", status.wait_seconds},
                   {"problem", status.problem.empty() ? OrderedJson() : OrderedJson(status.problem)},
                   {"last_result", nullptr},
                   {"senders", OrderedJson::object()}};
  if (status.last_result) line["last_result"] = whole_result(*status.last_result);
  auto& senders = line["senders"].get_ref<OrderedJson::object_t&>();
  for (const SenderStatus& sender : status.senders) {
    senders.emplace_back(
        sender.name,
        OrderedJson{{"heard", sender.heard_us ? to_seconds(*sender.heard_us) : null},
                    {"clock_offset_ms", std::round(1000 * sender.clock_offset_ms.value_or(null)) / 1000},
                    {"problem", sender.problem.empty() ? OrderedJson() : OrderedJson(sender.problem)},
                    {"delivery", sender.last ? sender.last->delivery : null},
                    {"late", sender.last ? OrderedJson(sender.last->late) : OrderedJson()},
                    {"distance", sender.last ? sender.last->distance.value_or(null) : null}});
  }
  return one_line(line);
}

NodeStatus parse_status(std::string_view line) try {
  const auto fields = OrderedJson::parse(line);
  NodeStatus status{fields.at("name"),
                    to_microseconds(fields.at("time")),
                    fields.at("period"),
                    fields.at("round"),
                    parse_value(fields.at("value")),
                    std::nullopt,
                    {},
                    optional_field<double>(fields, "wait_s").value_or(0),
                    optional_field<std::string>(fields, "problem").value_or("")};
  if (!fields.at("last_result").is_null()) status.last_result = parse_result(fields.at("last_result"));
  for (const auto& [name, sender] : fields.at("senders").items()) {
    const auto heard = optional_field<double>(sender, "heard");
    status.senders.push_back(
        {name, heard ? std::optional(to_microseconds(*heard)) : std::nullopt,
         optional_field<double>(sender, "clock_offset_ms"),
         optional_field<std::string>(sender, "problem").value_or(""),
         status.last_result ? record_of(*status.last_result, name, status.senders.size()) : std::nullopt});
  }
  return status;
} catch (const nlohmann::json::exception&) {
  throw InputError("the node's answer is not a status that this release of iabc reads");
}

}  // namespace iabc::runtime
