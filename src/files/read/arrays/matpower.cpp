#include "files/read/arrays/matpower.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

constexpr std::size_t bus_type_column = 1;
constexpr std::size_t branch_status_column = 10;
constexpr double isolated_bus_type = 4;

void read_case(const Grid& buses, const Grid& branches, Draft& draft) {
  const Text& text = draft.text();
  if (draft.needs_weights())
    text.fail(0, "a MATPOWER case has no weights to compare with " + option::min_weight());
  std::size_t isolated = 0;
  for (std::size_t row = 0; row < buses.rows(); ++row) {
    if (buses.width(row) != buses.width(0))
      text.fail_at(buses.offset(row), fmt::format("this bus has {}, not {}",
                                                  counted(buses.width(row), "column"), buses.width(0)));
    draft.declare_node(buses.offset(row), buses.name(row, 0));
    isolated += buses.number(row, bus_type_column) == isolated_bus_type ? 1 : 0;
  }
  draft.declare(Way::two_way);
  std::size_t out_of_service = 0;
  for (std::size_t row = 0; row < branches.rows(); ++row) {
    const std::size_t offset = branches.offset(row);
    if (branches.width(row) != branches.width(0))
      text.fail_at(offset, fmt::format("this branch has {}, not {}", counted(branches.width(row), "column"),
                                       branches.width(0)));
    const Link link{draft.declared_node(offset, branches.name(row, 0)),
                    draft.declared_node(offset, branches.name(row, 1))};
    const auto status = branches.number(row, branch_status_column);
    if (!(status >= 0)) text.fail_at(offset, "this branch's status is not 0 or 1");
    // MATPOWER also switches off the branches of a bus that is marked as isolated.
    if (*status == 0 || buses.number(link.from, bus_type_column) == isolated_bus_type ||
        buses.number(link.to, bus_type_column) == isolated_bus_type) {
      ++out_of_service;
    } else {
      draft.link(link.from, link.to, Way::two_way);
    }
  }
  draft.assume("each bus is a node, and each branch in service a link both ways");
  if (out_of_service > 0)
    draft.warn(fmt::format("left out {} of the {} branches, as out of service",
                           grouped_digits(out_of_service), grouped_digits(branches.rows())));
  if (isolated > 0)
    draft.warn(fmt::format("the case marks {} of its buses as isolated, and they stay as nodes without links",
                           grouped_digits(isolated)));
}

}  // namespace

Readings propose_matpower(const std::shared_ptr<const Grid>& buses,
                          const std::shared_ptr<const Grid>& branches) {
  if (!buses || !branches || buses->rows() == 0 || branches->rows() == 0 ||
      buses->width(0) <= bus_type_column || branches->width(0) <= branch_status_column)
    return {};
  return {
      {"a MATPOWER case", "", Evidence::stated, [=](Draft& draft) { read_case(*buses, *branches, draft); }}};
}

bool leaves_case_intact(std::string_view variable, std::span<const Token> index, std::uint32_t first_index) {
  variable.remove_prefix(variable.rfind('.') + 1);
  if (variable != "bus" && variable != "branch") return false;
  const auto comma = std::ranges::find(index, ",", &Token::spelling);
  return comma != index.end() && std::all_of(comma, index.end(), [&](const Token& token) {
           if (token.kind == Token::Kind::symbol) return token.opens() || token.closes() || token.is(",");
           const std::uint64_t column = parse_count(token.spelling).value_or(first_index) - first_index;
           return (column > 1 && (variable == "bus" || column != branch_status_column)) ||
                  is_one_of(token.spelling,
                            {"PD", "QD", "GS", "BS", "VM", "VA", "BASE_KV", "VMAX", "VMIN", "BR_R", "BR_X",
                             "BR_B", "RATE_A", "RATE_B", "RATE_C", "TAP", "SHIFT", "ANGMIN", "ANGMAX"});
         });
}

}  // namespace iabc::reading
