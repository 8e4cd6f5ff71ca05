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
  table.size = links.size();
  table.row = [&network, &placement, links, has_lengths](std::size_t index) {
    const Link link = links[index];
    std::vector row{network.name(link.from), network.name(link.to)};
    if (!has_lengths) return row;
    const double length = distance(placement, link.from, link.to);
    row.push_back(std::isfinite(length) ? fmt::format("{:.{}g}", length < 999 ? length : std::round(length),
                                                      length < 999 ? 3 : 12)
                                        : "");
    return row;
  };
  return table;
}

std::vector<Table> witness_tables(const Findings& found, const Witness& witness, std::uint32_t faults) {
  const Network& network = found.network.simple();
  const std::uint64_t needed = senders_needed_in(found, faults);
  std::vector<NodeId> lacking = present::nodes_short_of(network, needed);
  Table short_nodes{"short-of-links", "Nodes short of links", {"node", "hears", "needs"}, lacking.size()};
  short_nodes.row = [&network, needed, nodes = std::move(lacking)](std::size_t index) {
    return std::vector{network.name(nodes[index]), std::to_string(network.in_degree(nodes[index])),
                       std::to_string(needed)};
  };

  Table groups{"groups",
               found.leaders().empty() ? "The two groups" : "Leaders, and followers not reached",
               {"node", "role"}};
  std::vector<NodeMark> roles = witness_marks(network, witness, found.leaders()).nodes;
  std::ranges::stable_sort(roles, {}, [](const NodeMark& role) { return role.nodes.size(); });
  for (const NodeMark& role : roles) groups.size += role.nodes.size();
  groups.row = [&network, roles = std::move(roles)](std::size_t index) {
    auto role = roles.begin();
    for (; index >= role->nodes.size(); ++role) index -= role->nodes.size();
    return std::vector<std::string>{network.name(role->nodes[index]), role->label};
  };
  std::vector<Table> tables;
  tables.push_back(std::move(short_nodes));
  tables.push_back(std::move(groups));
  tables.push_back(link_table(network, witness.faulty_links, "faulty-links", "Faulty links"));
  tables.push_back(link_table(network, witness.missed_links, "missed-links", "Missed links"));
  std::erase_if(tables, [](const Table& table) { return table.size == 0; });
  return tables;
}

Table loss_table(const Network& network, const SingleLosses& losses) {
  return {"losses",
          "Nodes that it depends on",
          {"node", "without it"},
          losses.fatal.size() + losses.undecided.size(),
          [&](std::size_t index) -> std::vector<std::string> {
            if (index < losses.fatal.size()) return {network.name(losses.fatal[index]), "no guarantee"};
            return {network.name(losses.undecided[index - losses.fatal.size()]), "undecided"};
          }};
}

Table outage_table(const Timeline& timeline) {
  Table table{"spells",
              timeline.inquiry.asks_verdict() ? "Spells in which it fails" : "Spells at its weakest",
              {"from", "until", "duration", "snapshots"},
              timeline.outages.size()};
  if (timeline.outages.size() < timeline.outage_count) table.title += ", the longest only";
  table.row = [&](std::size_t index) -> std::vector<std::string> {
    const Outage& outage = timeline.outages[index];
    return {outage.first.text, outage.over ? outage.over->text : "the end",
            fmt::format("{:.6g}", outage.duration()), std::to_string(outage.snapshots)};
  };
  return table;
}

}  // namespace iabc::report
