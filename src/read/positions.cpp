// A node a row, with two or three coordinates. The draft links them by --radius.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "read/readers.hpp"
#include "support/words.hpp"

namespace iabc::reading {
namespace {

using Axis = PositionFields::Axis;

struct PositionColumns {
  std::optional<std::size_t> name;
  std::optional<std::size_t> label;
  std::vector<std::pair<Axis, std::size_t>> axes;
  /// Set where columns are known only by their place, so that every row must have exactly these.
  std::optional<std::size_t> width;
};

PositionColumns columns_by_header(const Row& header) {
  PositionColumns columns{find_name_column(header), find_column(header, {"label", "name"}), {}, std::nullopt};
  if (columns.label == columns.name) columns.label.reset();
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (const auto axis = PositionFields::axis_named(header[column])) {
      columns.axes.emplace_back(*axis, column);
    } else if (!columns.name && !is_index_header(header[column])) {
      columns.name = column;
    }
  }
  if (!columns.name && is_index_header(header[0])) columns.name = 0;
  return columns;
}

PositionColumns columns_by_place(Table& table, Draft& draft) {
  const auto sample = table.sample();
  const auto is_data = [&](const Row& row) {
    return row.size() >= 2 && table.number(row.fields.back()) && table.number(row[1]);
  };
  auto first = std::ranges::find_if(sample, is_data);
  if (first == sample.end())
    draft.text().fail(sample.empty() ? 0 : sample[0].line,
                      "--radius expects rows of a name, x, y and perhaps z");
  // A row above with a number in it is a broken position, not a title.
  while (first != sample.begin() && (first - 1)->size() == first->size() &&
         (table.number((first - 1)->fields.back()) || table.number((*(first - 1))[1])))
    --first;
  table.rewind(static_cast<std::size_t>(first - sample.begin()));
  const std::size_t skipped =
      first != sample.begin() && (first - 1)->size() > 3 && is_index_header((*(first - 1))[0]) ? 1 : 0;
  const std::size_t width = first->size() - skipped;
  if (width > 4)
    draft.text().fail(first->line, "more than four columns; add a header that names x, y and perhaps z");
  const auto starts_with_fraction = [&](const Row& row) {
    const auto number = table.number(row[skipped]);
    return number && *number != std::floor(*number);
  };
  if (width == 3 && std::all_of(first, sample.end(), starts_with_fraction)) {
    draft.text().fail(first->line,
                      "the columns may be name, x, y or x, y, z; add a header line that says which");
  }
  PositionColumns columns;
  columns.width = first->size();
  if (width > 2) columns.name = skipped;
  for (std::size_t column = skipped + (columns.name ? 1 : 0); column < first->size(); ++column) {
    columns.axes.emplace_back(static_cast<Axis>(columns.axes.size()), column);
  }
  draft.assume(width == 2
                   ? "the columns are x and y"
                   : (width == 3 ? "the columns are name, x and y" : "the columns are name, x, y and z"));
  return columns;
}

}  // namespace

std::optional<std::size_t> find_position_header(const Table& table) {
  const auto sample = table.sample();
  for (std::size_t row = 0; row + 1 < sample.size() && row < 10; ++row) {
    if (std::ranges::any_of(sample[row].fields,
                            [&](std::string_view field) { return table.number(field).has_value(); })) {
      continue;
    }
    PositionFields fields;
    bool numbers_below = false;
    for (const auto& [axis, column] : columns_by_header(sample[row]).axes) {
      fields.set(axis, 0);
      numbers_below |= table.number(sample[row + 1][column]).has_value();
    }
    if (fields.coordinates() != Coordinates::none && numbers_below) return row;
  }
  return std::nullopt;
}

void read_positions(Table& table, Draft& draft) {
  const Text& text = draft.text();
  const auto header = find_position_header(table);
  if (!draft.options().radius)
    text.fail(0, "the file lists positions; say with --radius how far a link reaches");
  if (!header && find_edge_header(table, {}))
    text.fail(0, "the file lists links, but --radius needs positions");
  if (header) table.rewind_below_header(*header);
  const PositionColumns columns =
      header ? columns_by_header(table.sample()[*header]) : columns_by_place(table, draft);
  if (!columns.name) draft.assume("nodes are numbered from 1, in the order of the rows");

  std::vector<std::size_t> lines;
  for (Row row; table.next(row);) {
    const std::string name =
        columns.name ? std::string(row[*columns.name]) : std::to_string(lines.size() + 1);
    if (name.empty()) text.fail(row.line, "the node's name is missing");
    if (columns.width && row.size() > *columns.width) {
      text.fail(row.line, fmt::format("{} here, but {} in the first row", counted(row.size(), "column"),
                                      *columns.width));
    }
    const NodeId node = draft.node(name);
    if (node < lines.size())
      text.fail(row.line,
                fmt::format("node {} already has a position, on line {}", quote(name), lines[node]));
    lines.push_back(row.line);
    PositionFields fields;
    const std::string what = "a coordinate of node " + quote(name);
    for (const auto& [axis, column] : columns.axes) {
      const double value = table.finite_number(row, column, what);
      if ((axis == Axis::latitude && std::abs(value) > 90) ||
          (axis == Axis::longitude && std::abs(value) > 360)) {
        text.fail(row.line, fmt::format("{} is {}, which is not on the globe", what, value));
      }
      fields.set(axis, value);
    }
    draft.place(node, fields);
    if (columns.label) draft.label(node, row[*columns.label]);
  }
}

}  // namespace iabc::reading
