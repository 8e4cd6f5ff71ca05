#include "files/read/arrays/matpower.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

constexpr std::size_t bus_type_column = 1;
constexpr std::size_t branch_status_column = 10;
constexpr std::size_t dc_status_column = 2;
constexpr double isolated_bus_type = 4;

void require_even_rows(const Grid& grid, std::string_view noun, const Text& text) {
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    if (grid.width(row) != grid.width(0))
      text.fail_at(grid.offset(row), fmt::format("this {} has {}, not {}", noun,
                                                 counted(grid.width(row), "column"), grid.width(0)));
  }
}

/// Other columns may be code.
std::string bus_in(const Grid& grid, std::size_t row, std::size_t column, const Text& text) {
  if (!grid.number(row, column))
    text.fail_at(grid.offset(row), "this bus's number is code, and iabc runs none");
  return grid.name(row, column);
}

/// Returns how many are out of service.
std::size_t read_branches(const Grid& branches, std::size_t status_column, const Grid& buses, Draft& draft) {
  const Text& text = draft.text();
  require_even_rows(branches, "branch", text);
  std::size_t out_of_service = 0;
  for (std::size_t row = 0; row < branches.rows(); ++row) {
    const std::size_t offset = branches.offset(row);
    const Link link{draft.declared_node(offset, bus_in(branches, row, 0, text)),
                    draft.declared_node(offset, bus_in(branches, row, 1, text))};
    const auto status = branches.number(row, status_column);
    if (!(status >= 0)) text.fail_at(offset, "this branch's status is not 0 or 1");
    // MATPOWER also switches off the branches of a bus that is marked as isolated.
    if (*status == 0 || buses.number(link.from, bus_type_column) == isolated_bus_type ||
        buses.number(link.to, bus_type_column) == isolated_bus_type) {
      ++out_of_service;
    } else {
      draft.link(link.from, link.to, Way::two_way);
    }
  }
  return out_of_service;
}

void read_dc_lines(const Grid& lines, const Grid& buses, Draft& draft) {
  if (lines.rows() == 0 || lines.width(0) == 0) return;
  if (lines.width(0) <= dc_status_column)
    draft.text().fail_at(lines.offset(0), "a DC line needs two buses and a status");
  const std::size_t in_service = lines.rows() - read_branches(lines, dc_status_column, buses, draft);
  draft.warn(fmt::format("DC lines are links too, and {} of the case's {} are in service",
                         grouped_digits(in_service), grouped_digits(lines.rows())));
}

void read_case(const MatpowerCase& tables, Draft& draft) {
  const Text& text = draft.text();
  const Grid& buses = *tables.buses;
  const Grid& branches = *tables.branches;
  draft.refuse_bounds("a MATPOWER case");
  require_even_rows(buses, "bus", text);
  std::size_t isolated = 0;
  for (std::size_t row = 0; row < buses.rows(); ++row) {
    draft.declare_node(buses.offset(row), bus_in(buses, row, 0, text));
    if (!buses.number(row, bus_type_column))
      text.fail_at(buses.offset(row), "this bus's type is code, and iabc runs none");
    isolated += buses.number(row, bus_type_column) == isolated_bus_type ? 1 : 0;
  }
  draft.declare(Way::two_way);
  const std::size_t out_of_service = read_branches(branches, branch_status_column, buses, draft);
  if (tables.dc_lines) read_dc_lines(*tables.dc_lines, buses, draft);
  if (!tables.unread.empty()) draft.warn("the links in " + quote(tables.unread) + " were not read");
  draft.assume("each bus is a node, and each branch in service a link both ways");
  if (out_of_service > 0)
    draft.warn(fmt::format("left out {} of the {} branches, as out of service",
                           grouped_digits(out_of_service), grouped_digits(branches.rows())));
  if (isolated > 0)
    draft.warn(fmt::format("the case marks {} of its buses as isolated, and they stay as nodes without links",
                           grouped_digits(isolated)));
}

}  // namespace

Readings propose_matpower(const MatpowerCase& tables) {
  const auto& [buses, branches, dc_lines, unread] = tables;
  if (!buses || !branches || buses->rows() == 0 || branches->rows() == 0 ||
      buses->width(0) <= bus_type_column || branches->width(0) <= branch_status_column)
    return {};
  return {{"a MATPOWER case", "", Evidence::stated, [tables](Draft& draft) { read_case(tables, draft); }}};
}

bool leaves_case_intact(std::string_view variable, std::span<const Token> index, std::uint32_t first_index) {
  variable.remove_prefix(variable.rfind('.') + 1);
  if (!is_one_of(variable, {"bus", "branch", "dcline"})) return false;
  const auto comma = std::ranges::find(index, ",", &Token::spelling);
  return comma != index.end() && std::all_of(comma, index.end(), [&](const Token& token) {
           if (token.kind == Token::Kind::symbol) return token.opens() || token.closes() || token.is(",");
           const std::uint64_t column = parse_count(token.spelling).value_or(first_index) - first_index;
           return (column > 1 &&
                   (variable == "bus" ||
                    column != (variable == "branch" ? branch_status_column : dc_status_column))) ||
                  is_one_of(token.spelling,
                            {"PD", "QD", "GS", "BS", "VM", "VA", "BASE_KV", "VMAX", "VMIN", "BR_R", "BR_X",
                             "BR_B", "RATE_A", "RATE_B", "RATE_C", "TAP", "SHIFT", "ANGMIN", "ANGMAX"});
         });
}

}  // namespace iabc::reading
