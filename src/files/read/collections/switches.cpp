#include "files/read/collections/switches.hpp"

#include <algorithm>
#include <set>

#include "files/read/collections/table_roles.hpp"
#include "files/text/table.hpp"

namespace iabc::reading {
namespace {

/// Every table has its rows' ids in the first column.
class Switchboard {
 public:
  explicit Switchboard(std::vector<NamedTable>& tables) : tables_(tables) {}

  void apply() {
    for (const NamedTable& table : tables_) {
      if (table.key() == "bus") find_dead_buses(cells_of(table));
    }
    for (NamedTable& table : tables_) {
      if (table.key() == "switch") take_switches(table);
      if (table.key() == "trafo3w") pair_up_windings(table);
    }
    if (dead_buses_.empty() && open_.empty()) return;
    for (NamedTable& table : tables_) switch_off(table);
  }

 private:
  static void replace(NamedTable& table, const Cells& cells) {
    NamedTable other = table_from(cells, table.name, table.text->name);
    table.text = other.text;
    table.delimiter = other.delimiter;
    table.has_header = true;
  }

  void find_dead_buses(const Cells& buses) {
    const auto state = buses.column("inservice");
    if (!state || !is_index_header(buses.header[0])) return;
    for (const Cells::Line& bus : buses.rows) {
      if (flag_value(bus.cells[*state]) == false) dead_buses_.insert(bus.cells[0]);
    }
  }

  /// A switch between two buses is a link. Any other sits at one end of a line or a transformer.
  void take_switches(NamedTable& table) {
    const Cells switches = cells_of(table);
    const std::array columns{switches.column("bus"), switches.column("element"), switches.column("et"),
                             switches.column("closed")};
    if (std::ranges::count(columns, std::optional<std::size_t>()) > 0) return;
    Cells links{{"index", "from_bus", "to_bus", "in_service"}};
    for (const auto& [line, cells] : switches.rows) {
      const auto& [bus, element, kind, closed] =
          std::tie(cells[*columns[0]], cells[*columns[1]], cells[*columns[2]], cells[*columns[3]]);
      if (kind == "b") {
        links.rows.push_back({line, {cells[0], bus, element, closed}});
      } else if (flag_value(closed) == false) {
        open_.insert({kind == "l" ? "line" : (kind == "t" ? "trafo" : "trafo3w"), element, bus});
      }
    }
    replace(table, links);
  }

  static void pair_up_windings(NamedTable& table) {
    const Cells all = cells_of(table);
    const std::array windings{all.column("hvbus"), all.column("mvbus"), all.column("lvbus")};
    if (std::ranges::count(windings, std::optional<std::size_t>()) > 0) return;
    const auto state = all.column("inservice");
    Cells links{{"index", "from_bus", "to_bus", "in_service"}};
    for (const auto& [line, cells] : all.rows) {
      for (const auto& [high, low] : {std::pair(0, 1), {0, 2}, {1, 2}})
        links.rows.push_back({line,
                              {cells[0], cells[*windings.at(high)], cells[*windings.at(low)],
                               state ? cells[*state] : "true"}});
    }
    replace(table, links);
    table.assumptions.emplace_back("a transformer with three windings links each two of its buses");
  }

  void switch_off(NamedTable& table) const {
    const TableRole role(table);
    if (!role.ends || role.part.empty()) return;
    Cells links = cells_of(table);
    const auto state = links.column("inservice");
    if (!state) return;
    std::size_t count = 0;
    for (Cells::Line& link : links.rows) {
      const auto is_cut = [&](std::size_t end) {
        return dead_buses_.contains(link.cells[end]) ||
               open_.contains({role.part, link.cells[0], link.cells[end]});
      };
      if (!is_cut(role.ends->first) && !is_cut(role.ends->second)) continue;
      link.cells[*state] = "false";
      ++count;
    }
    if (count == 0) return;
    replace(table, links);
    table.assumptions.emplace_back(
        "a link is out of service if a switch at its end is open, or its bus is out of service");
  }

  std::vector<NamedTable>& tables_;
  std::set<std::string> dead_buses_;
  /// The table, the row's id and the bus.
  std::set<std::array<std::string, 3>> open_;
};

}  // namespace

void apply_switches(std::vector<NamedTable>& tables) { Switchboard(tables).apply(); }

}  // namespace iabc::reading
