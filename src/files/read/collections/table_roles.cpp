#include "files/read/collections/table_roles.hpp"

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/tables/header_words.hpp"
#include "files/read/tables/position_cells.hpp"

namespace iabc::reading {
namespace {

bool names_end(const std::string& header) {
  const std::string key = header_key(header);
  return names_kind_of_node(header) || key.ends_with("ip") || key.ends_with("mac") ||
         std::ranges::any_of(std::initializer_list<std::string_view>{"addr", "terminal", "junction", "bus"},
                             [&](std::string_view word) { return key.find(word) != std::string::npos; });
}

std::string singular(std::string key) {
  if (key.ends_with("ches") || key.ends_with("sses") || key == "buses") key.pop_back();
  if (key.ends_with('s') || key.ends_with("che") || key.ends_with("sse") || key == "buse")
    key.resize(key.size() - (key == "bus" ? 0 : 1));
  return key;
}

}  // namespace

std::optional<NamedTable::EndColumns> ends_named_by(std::span<const std::string> header) {
  std::vector<HeaderPair> pairs = header_pairs(header);
  std::erase_if(pairs, [&](const HeaderPair& pair) {
    return !pair.plain && !(names_end(header[pair.source]) && names_end(header[pair.target]));
  });
  if (pairs.empty() || (!pairs[0].plain && pairs.size() > 1)) return std::nullopt;
  return NamedTable::EndColumns(pairs[0].source, pairs[0].target);
}

bool names_coordinates(std::span<const std::string> header) {
  PositionFields fields;
  for (const std::string& word : header) fields.offer(word, "0");
  return fields.coordinates() != Coordinates::none || std::ranges::any_of(header, names_position);
}

TableRole::TableRole(const NamedTable& table) {
  Cells first = cells_of(table, 1);
  header = std::move(first.header);
  has_rows = !first.rows.empty();
  if (has_rows) ends = table.ends ? table.ends : ends_named_by(header);
  const std::string key = singular(table.key());
  const bool joins_buses = ends && header_key(header[ends->first]).find("bus") != std::string::npos;
  if (is_one_of(key, {"line", "branch", "cable", "trafo", "trafo3w", "transformer", "impedance", "dcline",
                      "tcsc", "switch", "breaker", "pipe", "pump", "valve", "compressor", "conduit",
                      "orifice", "weir", "outlet"}) ||
      (key == "link" && joins_buses))
    part = key == "transformer" ? "trafo" : key;
  lists_nodes = !ends && is_one_of(key, {"bus", "buss", "node", "vertex", "vertice", "junction", "router",
                                         "device", "site", "station"});
}

}  // namespace iabc::reading
