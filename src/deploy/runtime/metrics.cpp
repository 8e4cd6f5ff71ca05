#include "deploy/runtime/metrics.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/support/times.hpp"

namespace iabc::runtime {

void Metrics::begin(std::string_view name, std::string_view help) {
  name_ = fmt::format("iabc_{}", name);
  text_ += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name_, help,
                       name.ends_with("_total") ? "counter" : "gauge");
}

void Metrics::add(std::optional<double> value, std::initializer_list<Label> labels) {
  if (!value) return;
  text_ += fmt::format("{}{{deployment=\"{:016x}\"", name_, deployment_);
  for (const auto& [label, words] : labels) {
    text_ += fmt::format(",{}=\"", label);
    for (const char letter : words) {
      if (letter == '\\' || letter == '"' || letter == '\n') text_ += '\\';
      text_ += letter == '\n' ? 'n' : letter;
    }
    text_ += '"';
  }
  text_ +=
      std::isinf(*value) ? fmt::format("}} {}Inf\n", *value > 0 ? '+' : '-') : fmt::format("}} {}\n", *value);
}

std::string node_metrics(const Configuration& configuration, const NodeResult& result,
                         const PacketCounts& packets) {
  Metrics metrics(configuration.deployment);
  const Metrics::Label node{"node", configuration.name};
  const auto single = [&](const char* name, const char* help, std::optional<double> value) {
    metrics.begin(name, help);
    metrics.add(value, {node});
  };
  const Timetable& timetable = configuration.timetable;
  single("node_period", "The number of the last period that the node played.",
         static_cast<double>(result.period));
  single("node_period_end_timestamp_seconds", "When its slots ended.",
         to_seconds(timetable.end_of(timetable.slots(), result.period)));
  single("node_period_length_seconds", "From one period to the next; 0 for a single run.",
         to_seconds(timetable.every_us));
  single("node_settled", "Whether the node settled.", result.settled);
  single("node_confirmed", "Whether it was confirmed.", result.confirmed);
  single("node_local_spread", "What must be below epsilon for it to settle.", result.local_spread);
  single("node_reading_used", "Whether it started from a reading of its own.", result.input.empty() ? 0 : 1);
  single("node_reading_out_of_range", "Whether its reading was outside the range.",
         result.out_of_range ? 1 : 0);
  metrics.begin("node_value", "Its final value.");
  for (std::size_t column = 0; column < result.value.size(); ++column)
    metrics.add(result.value[column], {node, {"coordinate", std::to_string(column + 1)}});
  const auto by_sender = [&](const char* name, const char* help, auto field) {
    metrics.begin(name, help);
    for (const SenderRecord& sender : result.senders)
      metrics.add(sender.*field, {node, {"sender", sender.name}});
  };
  by_sender("sender_delivery_ratio", "The share of a sender's packets that came.", &SenderRecord::delivery);
  by_sender("sender_late_packets", "Those that came after their slot.", &SenderRecord::late);
  by_sender("sender_distance", "Of its final value from the node's own.", &SenderRecord::distance);
  metrics.begin("node_packets_total", "The packets since the node started, by what became of them.");
  for (std::size_t kind = 0; kind < packets.size(); ++kind)
    metrics.add(static_cast<double>(packets[kind]), {node, {"fate", reception_names[kind]}});
  return metrics.text();
}

}  // namespace iabc::runtime
