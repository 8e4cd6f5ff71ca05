#include <fmt/format.h>

#include <algorithm>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "deploy/runtime/metrics.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/phrases.hpp"
#include "show/watch/concerns.hpp"

namespace iabc {

std::vector<std::string> watching::concerns_in(const FleetView& view, const WatchedPeriod& period) {
  std::vector<std::string> concerns;
  const auto name = [&](const std::vector<NodeId>& nodes, std::string_view what) {
    if (!nodes.empty())
      concerns.push_back(fmt::format("{}: {}", what, present::node_list(view.network, nodes)));
  };
  if (period.agreed == false)
    concerns.push_back(
        period.spread >= view.epsilon
            ? fmt::format("The nodes do not agree: the spread is not below {:g}", view.epsilon.value_or(0))
            : "Some nodes have no value");
  if (view.model && period.verdict != Verdict::holds)
    concerns.push_back(
        fmt::format("As it stands, with {} and {}, the network {} {}",
                    counted(period.dead.size(), "dead node"), counted(period.silent_links, "silent link"),
                    period.verdict == Verdict::fails ? "does not tolerate" : "is not proved to tolerate",
                    faults_phrase(Threat(*view.model, view.faults))));
  name(period.suspects, fmt::format("Suspect, on the word of more than {}", counted(view.faults, "node")));
  name(period.dead, "Missing, and heard by none that reported");
  std::vector<NodeId> heard;
  std::ranges::set_difference(period.missing, period.dead, std::back_inserter(heard));
  name(heard, "Missing, but heard by others");
  name(period.unsettled, "Not settled");
  name(period.unconfirmed, "Not confirmed");
  if (period.silent_links > 0 && period.verdict.value_or(Verdict::holds) == Verdict::holds)
    concerns.push_back("Nothing came on " + counted(period.silent_links, "link") + " between living nodes");
  return concerns;
}

std::string present::text(const FleetView& view, const WatchedPeriod& period) {
  std::string lines =
      fmt::format("Period {}, at {}: {} of {} reported", period.period, iso_time(period.start_us),
                  grouped_digits(period.reported), counted(view.network.node_count(), "node"));
  if (period.spread)
    lines += fmt::format(", {} a spread of {:.3g}", period.agreed == true ? "and agreed with" : "with",
                         *period.spread);
  lines += period.verdict == Verdict::holds ? fmt::format(". The network tolerates f = {}.\n", view.faults)
                                            : ".\n";
  for (const std::string& concern : watching::concerns_in(view, period)) lines += "  " + concern + "\n";
  return lines;
}

std::string present::json(const FleetView& view, const WatchedPeriod& period) {
  const auto names = [&](const std::vector<NodeId>& nodes) { return names_json(view.network, nodes); };
  return one_line(Json{{"version", 1},
                       {"period", period.period},
                       {"time", to_seconds(period.start_us)},
                       {"reported", period.reported},
                       {"spread", or_null(period.spread)},
                       {"spread_without_suspects", or_null(period.spread_without_suspects)},
                       {"low", or_null(period.low)},
                       {"high", or_null(period.high)},
                       {"agreed", or_null(period.agreed)},
                       {"missing", names(period.missing)},
                       {"dead", names(period.dead)},
                       {"unsettled", names(period.unsettled)},
                       {"unconfirmed", names(period.unconfirmed)},
                       {"suspects", names(period.suspects)},
                       {"silent_links", period.silent_links},
                       {"verdict", period.verdict ? Json(verdict_json(*period.verdict)) : Json()}});
}

std::string watch_metrics(const FleetView& view) {
  runtime::Metrics metrics(view.deployment);
  const auto single = [&](const char* name, const char* help, std::optional<double> value) {
    metrics.begin(name, help);
    metrics.add(value);
  };
  single("fleet_nodes", "The nodes of the deployment.", static_cast<double>(view.network.node_count()));
  single("fleet_period_length_seconds", "From one period to the next; 0 for a single run.",
         to_seconds(view.every_us));
  metrics.begin("fleet_ignored_lines_total", "The lines that were left out.");
  for (std::size_t kind = 0; kind < view.ignored.size(); ++kind)
    metrics.add(static_cast<double>(view.ignored[kind]), {{"reason", ignored_line_names[kind]}});
  if (!view.latest) return metrics.text();
  const WatchedPeriod& period = *view.latest;
  single("fleet_period", "The newest period that more than f nodes reported.",
         static_cast<double>(period.period));
  single("fleet_period_start_timestamp_seconds", "When it began.", to_seconds(period.start_us));
  single("fleet_reported_nodes", "The nodes whose result came.", static_cast<double>(period.reported));
  single("fleet_spread", "The highest of their values minus the lowest.", period.spread);
  single("fleet_agreed", "Whether that is below epsilon.", period.agreed);
  single("fleet_silent_links", "The links between living nodes on which nothing came.",
         static_cast<double>(period.silent_links));
  single("fleet_tolerates", "Whether the network as it stands is proved to tolerate f faults.",
         period.verdict ? std::optional(period.verdict == Verdict::holds) : std::nullopt);
  const auto by_node = [&](const char* name, const char* help, const std::vector<NodeId>& nodes) {
    metrics.begin(name, help);
    for (NodeId node = 0; node < view.network.node_count(); ++node)
      metrics.add(std::ranges::binary_search(nodes, node) ? 1 : 0, {{"node", view.network.name(node)}});
  };
  by_node("fleet_node_missing", "Whether its result did not come.", period.missing);
  by_node("fleet_node_unsettled", "Whether it did not settle.", period.unsettled);
  by_node("fleet_node_suspect", "Whether more than f nodes speak against it.", period.suspects);
  return metrics.text();
}

}  // namespace iabc
