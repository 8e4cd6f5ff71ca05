#include "files/read/tables/position_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/tables/time_column.hpp"

namespace iabc::reading {
namespace {

/// Nothing unless the words name coordinates, above numbers.
std::optional<PositionColumns> columns_by_header(const Table& table, const Row& header,
                                                 std::size_t first_row) {
  if (std::ranges::any_of(header.fields,
                          [&](std::string_view field) { return table.number(field).has_value(); }))
    return std::nullopt;
  PositionColumns columns{
      first_row, first_row > 0, find_name_column(header), find_column(header, {"label", "name"}),
      {},        std::nullopt};
  if (columns.label == columns.name) columns.label.reset();
  PositionFields fields;
  bool numbers_below = false;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (const auto axis = PositionFields::axis_named(header[column])) {
      columns.axes.emplace_back(*axis, column);
      fields.set(*axis, 0);
      numbers_below |= table.number(table.sample_row(first_row)[column]).has_value();
    } else if (!columns.name && !is_index_header(header[column]) && !names_time(header[column])) {
      columns.name = column;
    }
  }
  columns.words.assign(header.fields.begin(), header.fields.end());
  if (const auto time = std::ranges::find_if(columns.words, names_time);
      !columns.name && time != columns.words.end())
    columns.name = time - columns.words.begin();
  if (!columns.name && is_index_header(header[0])) columns.name = 0;
  return fields.coordinates() != Coordinates::none && numbers_below ? std::optional(columns) : std::nullopt;
}

}  // namespace

std::optional<PositionColumns> find_position_header(const Table& table) {
  const auto sample = table.sample();
  for (std::size_t row = 0; row + 1 < sample.size() && row < 10; ++row) {
    Row header;
    header.fields = sample[row].fields;
    if (sample[row + 1].has_row_name_beyond(header[0], header.size()))
      header.fields.insert(header.fields.begin(), "");
    if (auto columns = columns_by_header(table, header, row + 1)) return columns;
  }
  const std::vector<std::string> words = commented_header(table);
  Row comment;
  comment.fields.assign(words.begin(), words.end());
  return columns_by_header(table, comment, 0);
}

std::optional<PositionColumns> columns_by_place(const Table& table, const ReadOptions& options) {
  const auto sample = table.sample();
  const auto is_number = [&](std::string_view field) { return table.number(field).has_value(); };
  auto first = std::ranges::find_if(sample, [&](const Row& row) {
    return is_number(row[1]) && (is_number(row.fields.back()) || (is_number(row[0]) && row.size() > 2));
  });
  if (first == sample.end()) return std::nullopt;
  // A row above with a number in it is a broken position, not a title.
  while (first != sample.begin() && (first - 1)->size() == first->size() &&
         (is_number((first - 1)->fields.back()) || is_number((*(first - 1))[1])))
    --first;
  // pandas numbers columns that have no names.
  const bool numbered =
      first + 1 != sample.end() && (*first)[0].empty() && (*first)[1] == "0" && !(*(first + 1))[0].empty();
  if (numbered || (options.header == true && first == sample.begin() && sample.size() > 1)) ++first;
  PositionColumns columns;
  columns.first_row = static_cast<std::size_t>(first - sample.begin());
  columns.width = first->size();
  std::size_t begin =
      first != sample.begin() && (first - 1)->size() > 3 && is_index_header((*(first - 1))[0]) ? 1 : 0;
  std::size_t end = first->size();
  while (begin + 2 < end && (*first)[begin].empty()) ++begin;
  const bool name_last = std::all_of(first, sample.end(), [&](const Row& row) {
    return !is_number(row.fields.back()) && is_number(row[begin]);
  });
  if (end - begin > 2 && (name_last || end - begin > 3 || options.coordinates != CoordinateColumns::xyz))
    columns.name = name_last ? --end : begin++;
  for (std::size_t column = begin; column < end; ++column)
    columns.axes.emplace_back(PositionFields::Axis::x, column);
  return columns;
}

bool names_links(Table& table) {
  const std::vector<std::string> words = find_heading(table, {}).words;
  const auto pairs = header_pairs(words);
  return !pairs.empty() && (pairs[0].plain || (names_kind_of_node(words[pairs[0].source]) &&
                                               names_kind_of_node(words[pairs[0].target])));
}

bool may_list_distances(Table& table, const ReadOptions& options) {
  if (chosen_shape(options) == &format::positions) return false;
  if (chosen_shape(options) == &format::edgelist || !options.source.empty() || !options.target.empty() ||
      !options.weight.empty())
    return true;
  const std::vector<std::string> words = find_heading(table, {}).words;
  const bool has_distances = std::ranges::any_of(words, names_distance);
  if (find_position_header(table)) return has_distances && names_links(table);
  if (has_distances || names_links(table)) return true;
  // No node has two positions at once.
  std::set<std::string_view> firsts;
  const auto sample = table.sample();
  for (const Row& row : sample) firsts.insert(row[0]);
  const auto names_node = [&](const Row& row) { return firsts.contains(row[1]) || !table.number(row[1]); };
  return options.time.empty() && words.empty() && 4 * firsts.size() <= 3 * sample.size() &&
         std::ranges::all_of(sample,
                             [&](const Row& row) {
                               return row.size() == 3 && table.number(row[2]) &&
                                      (parse_count(row[1]) || !table.number(row[1]));
                             }) &&
         std::ranges::any_of(sample, names_node);
}

void settle_scale(const Table& table, PositionColumns& columns, Draft& draft) {
  using enum PositionFields::Axis;
  const auto first = [](const auto& axis) { return axis.first; };
  const auto north = std::ranges::find(columns.axes, latitude, first);
  const auto east = std::ranges::find(columns.axes, longitude, first);
  if (north == columns.axes.end() || east == columns.axes.end()) return;
  DegreeScale scale;
  for (const Row& row : table.sample().subspan(columns.first_row))
    scale.see(table.number(row[north->second]).value_or(0), table.number(row[east->second]).value_or(0));
  const bool is_named = north->second < columns.words.size() &&
                        PositionFields::names_scaled_degrees(columns.words[north->second]);
  if (!(is_named ? scale.fits() : scale.is_certain())) return;
  columns.scale = degree_scale;
  is_named ? draft.assume(std::string(scaled_degrees_note)) : draft.warn(std::string(scaled_degrees_note));
}

void read_coordinates(const Table& table, const Row& row, const PositionColumns& columns,
                      std::string_view name, std::vector<double>& values) {
  using enum PositionFields::Axis;
  values.clear();
  const auto what = [&] { return "a coordinate of node " + quote(name); };
  for (const auto& [axis, column] : columns.axes) {
    const auto plain = table.plain_number(row[column]);
    if (!plain && is_missing_mark(row[column]) && column < columns.words.size() && !table.is_reshaped())
      table.text().fail(row.line,
                        fmt::format("{} is missing; {} leaves such nodes out", what(),
                                    option::where(columns.words[column] + "!=" + std::string(row[column]))));
    const double value = values.emplace_back((plain ? *plain : table.finite_number(row, column, what())) /
                                             (axis >= longitude ? columns.scale : 1));
    if ((axis == latitude && std::abs(value) > 90) || (axis == longitude && std::abs(value) > 360))
      table.text().fail(row.line, fmt::format("{} is {}, which is not on the globe{}", what(), row[column],
                                              std::abs(value) > 1e4
                                                  ? "; degrees times 10^7 need the headers lat_e7 and lon_e7"
                                                  : ""));
  }
}

bool holds_fractions(const Table& table, const PositionColumns& columns, std::size_t column) {
  const auto rows = table.sample().subspan(columns.first_row);
  const auto is_fraction = [&](const Row& row) {
    const auto number = table.number(row[column]);
    return number && (*number != std::floor(*number) || *number < 0);
  };
  return 2 * std::ranges::count_if(rows, is_fraction) >= std::ssize(rows);
}

}  // namespace iabc::reading
