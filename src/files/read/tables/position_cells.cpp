#include "files/read/tables/position_cells.hpp"

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/tables/heading.hpp"
#include "files/read/tables/position_columns.hpp"

namespace iabc::reading {
namespace {

struct CellColumn {
  std::size_t column;
  /// The row of the sample with the first position.
  std::size_t first_row;
  std::size_t dimensions;
};

/// With no header to say so, tuples beside two numbers are the names of a grid's nodes.
bool stands_out(const Table& table, const Row& row, std::size_t column) {
  const auto is_number = [&](std::string_view field) { return table.number(field).has_value(); };
  return row[column].find_first_of("([") != std::string_view::npos &&
         std::ranges::count_if(row.fields, is_number) < 2 &&
         std::ranges::count_if(row.fields, [](auto field) { return !coordinates_in_cell(field).empty(); }) ==
             1;
}

std::optional<CellColumn> find_position_cells(const Table& table, bool has_radius) {
  const auto sample = table.sample();
  for (std::size_t index = 0; index < std::min(sample.size(), std::size_t{4}); ++index) {
    for (std::size_t column = 0; column < std::min(sample[index].size(), std::size_t{200}); ++column) {
      const bool is_header = names_position(sample[index][column]);
      if (!is_header && !(has_radius && !coordinates_in_cell(sample[index][column]).empty() &&
                          stands_out(table, sample[index], column)))
        continue;
      CellColumn found{column, index + (is_header ? 1 : 0), 0};
      bool fits = true;
      for (const Row& row : sample.subspan(found.first_row)) {
        const std::size_t count = coordinates_in_cell(row[column]).size();
        found.dimensions = std::max(found.dimensions, count);
        fits &= count > 0 || is_missing_mark(row[column]);
      }
      if (fits && found.dimensions > 0) return found;
    }
  }
  return std::nullopt;
}

std::vector<std::string_view> axes_named_by(std::string_view header) {
  const std::string lower = lower_case(header);
  const std::size_t latitude = lower.find("lat");
  const std::size_t longitude = std::min(lower.find("lon"), lower.find("lng"));
  if (std::max(latitude, longitude) == std::string::npos) return {"x", "y", "z"};
  return {latitude < longitude ? "lat" : "lon", latitude < longitude ? "lon" : "lat", "height"};
}

}  // namespace

bool names_position(std::string_view header) {
  if (header.size() > 60 || header.empty() || !is_letter(header[0])) return false;
  const std::string key = header_key(header);
  return key.ends_with("position") || key.ends_with("location") || key.ends_with("coordinates") ||
         is_one_of(key, {"pos", "loc", "coord", "coords", "coordinate", "geo", "geom", "geometry", "wkt",
                         "point", "xy", "xyz", "gps"}) ||
         axes_named_by(header)[0] != "x";
}

std::vector<std::string_view> coordinates_in_cell(std::string_view cell) {
  constexpr std::string_view gaps = " \t,;:()[]{}'\"";
  std::vector<std::string_view> numbers;
  for (std::size_t start = cell.find_first_not_of(gaps);
       start != std::string_view::npos && numbers.size() <= 3;) {
    const std::string_view word = cell.substr(start, cell.find_first_of(gaps, start) - start);
    if (parse_number(word)) {
      numbers.push_back(word);
    } else if (!word.starts_with("np.") &&
               !is_one_of(lower_case(word), {"point", "z", "array", "coordinates", "type"})) {
      return {};
    }
    start = cell.find_first_not_of(gaps, start + word.size());
  }
  if (numbers.size() < 2 || numbers.size() > 3) numbers.clear();
  return numbers;
}

void spread_position_cells(Table& table, const ReadOptions& options) {
  const auto found = find_position_cells(table, options.radius.has_value());
  if (!found || find_position_header(table) || names_links(table) || !options.source.empty()) return;
  const std::size_t header_line = found->first_row > 0 ? table.sample()[found->first_row - 1].line : 0;
  table.reshape_rows([column = found->column, dimensions = found->dimensions, header_line](Row& row) {
    if (row.line < header_line || column >= row.size()) return;
    std::vector<std::string_view> parts =
        row.line == header_line ? axes_named_by(row[column]) : coordinates_in_cell(row[column]);
    // What is no position stays, for the message.
    parts.resize(dimensions, parts.empty() ? row[column] : "0");
    row.fields[column] = parts[0];
    row.fields.insert(row.fields.begin() + static_cast<std::ptrdiff_t>(column) + 1, parts.begin() + 1,
                      parts.end());
    row.written_size += dimensions - 1;
  });
}

}  // namespace iabc::reading
