#include "show/report/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/network/geometry.hpp"
#include "show/present/phrases.hpp"

namespace iabc::report {

Table link_table(const Network& network, const std::vector<Link>& links, std::string name,
                 std::string title) {
  Table table{std::move(name), std::move(title), {"from", "to"}};
  const Placement& placement = network.placement();
  const bool has_lengths = placement.coordinates != Coordinates::none;
  if (has_lengths) table.columns.emplace_back(placement.coordinates == Coordinates::globe ? "km" : "length");
  for (const Link link : links) {
    std::vector<std::string>& row =
        table.rows.emplace_back(std::vector{network.name(link.from), network.name(link.to)});
    if (!has_lengths) continue;
    const double length = distance(placement, link.from, link.to);
    row.push_back(std::isfinite(length) ? fmt::format("{:.{}g}", length < 999 ? length : std::round(length),
                                                      length < 999 ? 3 : 12)
                                        : "");
  }
  return table;
}

std::vector<Table> witness_tables(const Findings& found, const Witness& witness, std::uint32_t faults) {
  const Network& network = found.network.simple();
  const std::uint64_t needed = senders_needed_in(found, faults);
  Table short_nodes{"short-of-links", "Nodes short of links", {"node", "hears", "needs"}};
  for (const NodeId node : present::nodes_short_of(network, needed))
    short_nodes.rows.push_back(
        {network.name(node), std::to_string(network.in_degree(node)), std::to_string(needed)});

  Table groups{"groups",
               found.leaders().empty() ? "The two groups" : "Leaders, and followers not reached",
               {"node", "role"}};
  std::vector<NodeMark> roles = witness_marks(network, witness, found.leaders()).nodes;
  std::ranges::stable_sort(roles, {}, [](const NodeMark& role) { return role.nodes.size(); });
  for (const NodeMark& role : roles) {
    for (const NodeId node : role.nodes) groups.rows.push_back({network.name(node), role.label});
  }
  std::vector tables{std::move(short_nodes), std::move(groups),
                     link_table(network, witness.faulty_links, "faulty-links", "Faulty links")};
  std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
  return tables;
}

Table loss_table(const Network& network, const SingleLosses& losses) {
  Table table{"losses", "Nodes that it depends on", {"node", "without it"}};
  for (const NodeId node : losses.fatal) table.rows.push_back({network.name(node), "no guarantee"});
  for (const NodeId node : losses.undecided) table.rows.push_back({network.name(node), "undecided"});
  return table;
}

Table outage_table(const Timeline& timeline) {
  Table table{"spells",
              timeline.inquiry.asks_verdict() ? "Spells in which it fails" : "Spells at its weakest",
              {"from", "until", "duration", "snapshots"}};
  if (timeline.outages.size() < timeline.outage_count) table.title += ", the longest only";
  for (const Outage& outage : timeline.outages)
    table.rows.push_back({outage.first.text, outage.over ? outage.over->text : "the end",
                          fmt::format("{:.6g}", outage.duration()), std::to_string(outage.snapshots)});
  return table;
}

}  // namespace iabc::report
