// A node a row, with two or three coordinates. The draft links them by --radius.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "read/coordinates.hpp"
#include "read/formats.hpp"
#include "read/heading.hpp"
#include "support/words.hpp"

namespace iabc::reading {
namespace {

using Axis = PositionFields::Axis;

struct PositionColumns {
  /// The row of the sample at which the positions start.
  std::size_t first_row = 0;
  bool below_header = false;
  std::optional<std::size_t> name;
  std::optional<std::size_t> label;
  std::vector<std::pair<Axis, std::size_t>> axes;
  /// Set where columns are known only by their place, so that every row must have exactly these.
  std::optional<std::size_t> width;
};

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
      numbers_below |= table.number(table.sample()[first_row][column]).has_value();
    } else if (!columns.name && !is_index_header(header[column])) {
      columns.name = column;
    }
  }
  if (!columns.name && is_index_header(header[0])) columns.name = 0;
  return fields.coordinates() != Coordinates::none && numbers_below ? std::optional(columns) : std::nullopt;
}

std::optional<PositionColumns> find_position_header(const Table& table) {
  const auto sample = table.sample();
  for (std::size_t row = 0; row + 1 < sample.size() && row < 10; ++row) {
    // R writes no header above its row names.
    Row header;
    header.fields = sample[row].fields;
    if (sample[row + 1].starts_quoted && sample[row + 1].size() == header.size() + 1)
      header.fields.insert(header.fields.begin(), "");
    if (auto columns = columns_by_header(table, header, row + 1)) return columns;
  }
  const std::vector<std::string> words = commented_header(table);
  Row comment;
  comment.fields.assign(words.begin(), words.end());
  return columns_by_header(table, comment, 0);
}

/// Rows of a name and two or three numbers, with the name first, last or missing.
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
  for (std::size_t column = begin; column < end; ++column) columns.axes.emplace_back(Axis::x, column);
  return columns;
}

class PositionReader {
 public:
  PositionReader(Table& table, const PositionColumns& columns, Draft& draft)
      : table_(table), columns_(columns), draft_(draft), text_(draft.text()) {}

  void read() {
    draft_.name_format("positions");
    if (columns_.width) check_bare_columns();
    if (!columns_.name) draft_.assume("nodes are numbered from 1, in the order of the rows");
    const auto is_flat = [](const auto& axis) { return axis.first <= Axis::z; };
    const bool flat = std::ranges::all_of(columns_.axes, is_flat);
    const auto chosen = draft_.options().coordinates;
    if (!flat && chosen && *chosen <= CoordinateColumns::xyz)
      text_.fail(0, "the header names latitude and longitude, so leave out --coordinates");
    by_place_ = columns_.width || (flat && chosen > CoordinateColumns::xyz);
    columns_.below_header ? table_.rewind_below_header(columns_.first_row - 1)
                          : table_.rewind(columns_.first_row);
    for (Row row; table_.next(row);) read_row(row);
    if (by_place_)
      return bare_.finish(draft_, [this](Draft& trial) { PositionReader(table_, columns_, trial).read(); });
    if (flat && !chosen && bare_.look_like_degrees())
      draft_.warn("x and y are lengths, though they look like degrees (--coordinates lonlat or latlon)");
  }

 private:
  void check_bare_columns() const {
    const auto rows = table_.sample().subspan(columns_.first_row);
    if (columns_.axes.size() > 3 || columns_.axes.size() < 2)
      text_.fail(rows[0].line, "not two to four columns; add a header that names x, y and perhaps z");
    const auto is_fraction = [&](const Row& row) {
      const auto number = table_.number(row[columns_.name.value_or(0)]);
      return number && (*number != std::floor(*number) || *number < 0);
    };
    if (columns_.name && columns_.axes.size() == 2 &&
        2 * std::ranges::count_if(rows, is_fraction) >= std::ssize(rows))
      text_.fail(rows[0].line,
                 "the columns may be name, x, y or x, y, z; add a header line that says which, or "
                 "--coordinates xyz");
    for (const Row& row : table_.sample().first(columns_.first_row))
      draft_.assume(fmt::format("line {} is no position", row.line));
    if (columns_.name) draft_.assume(fmt::format("column {} names the nodes", *columns_.name + 1));
  }

  void read_row(const Row& row) {
    if (!table_.total_label(row).empty())
      return draft_.warn(fmt::format("line {} was read as a total, not as a node", row.line));
    const std::string number = columns_.name ? "" : std::to_string(lines_.size() + 1);
    const std::string_view name = columns_.name ? row[*columns_.name] : number;
    if (name.empty()) text_.fail(row.line, "the node's name is missing");
    if (columns_.width && row.size() > *columns_.width)
      text_.fail(row.line, fmt::format("{} here, but {} in the first row", counted(row.size(), "column"),
                                       *columns_.width));
    const NodeId node = draft_.node(name);
    if (node < lines_.size())
      text_.fail(row.line,
                 fmt::format("node {} already has a position, on line {}", quote(name), lines_[node]));
    lines_.push_back(row.line);
    PositionFields fields;
    values_.clear();
    const auto what = [&] { return "a coordinate of node " + quote(name); };
    for (const auto& [axis, column] : columns_.axes) {
      const auto plain = table_.plain_number(row[column]);
      const double value = values_.emplace_back(plain ? *plain : table_.finite_number(row, column, what()));
      if ((axis == Axis::latitude && std::abs(value) > 90) ||
          (axis == Axis::longitude && std::abs(value) > 360))
        text_.fail(row.line, fmt::format("{} is {}, which is not on the globe", what(), value));
      fields.set(axis, value);
    }
    if (!columns_.width) values_ = {fields.position().x, fields.position().y};
    bare_.add(node, row.line, values_);
    if (!by_place_) draft_.place(node, fields);
    if (columns_.label) draft_.label(node, row[*columns_.label]);
  }

  Table& table_;
  const PositionColumns& columns_;
  Draft& draft_;
  const Text& text_;
  bool by_place_ = false;
  BareCoordinates bare_;
  std::vector<double> values_;
  std::vector<std::size_t> lines_;
};

bool names_links(Table& table) {
  const std::vector<std::string> words = find_heading(table, {}).words;
  const auto pairs = header_pairs(words);
  return !pairs.empty() && (pairs[0].plain || (names_kind_of_node(words[pairs[0].source]) &&
                                               names_kind_of_node(words[pairs[0].target])));
}

}  // namespace

Readings propose_positions(const SharedTable& table, const Draft& draft) {
  const ReadOptions& options = draft.options();
  const auto by_header = find_position_header(*table);
  const auto columns = by_header ? by_header : columns_by_place(*table, options);
  const auto refusal = [&](std::size_t line, const char* cause) {
    return Readings{{"positions", "--format positions", Evidence::stated,
                     [=](Draft& filled) { filled.text().fail(line, cause); }}};
  };
  if (!options.radius) {
    // A table of links may also give where they start.
    if (options.format == "positions" || (by_header && !names_links(*table)))
      return refusal(0, "the file lists positions; say with --radius how far a link reaches");
    if (!columns || options.min_weight) return {};
    return {{"positions", "--radius R", Evidence::possible, [table, columns](Draft& trial) {
               trial.options().radius = 0;
               trial.options().coordinates = CoordinateColumns::xy;
               PositionReader(*table, *columns, trial).read();
             }}};
  }
  if (!by_header && names_links(*table))
    return refusal(0, "the file lists links, but --radius needs positions");
  if (!columns)
    return refusal(table->sample()[0].line, "--radius expects rows of a name, x, y and perhaps z");
  return {{"positions", "--format positions", by_header ? Evidence::stated : Evidence::likely,
           [table, columns](Draft& filled) { PositionReader(*table, *columns, filled).read(); }}};
}

}  // namespace iabc::reading
