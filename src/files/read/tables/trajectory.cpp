// A time, a node and its position in each row.
#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/draft/coordinates.hpp"
#include "files/read/tables/edge_rows.hpp"
#include "files/read/tables/position_columns.hpp"
#include "files/read/tables/row_states.hpp"
#include "files/read/tables/time_column.hpp"

namespace iabc::reading {
namespace {

class TrajectoryReader {
 public:
  TrajectoryReader(Table& table, Draft& draft) : table_(table), draft_(draft), text_(draft.text()) {}

  void read() {
    draft_.name_format("trajectory");
    const auto named = find_position_header(table_);
    named ? take_columns(*named) : find_bare_columns();
    const Row& first = table_.sample_row(columns_.first_row);
    if (!columns_.name || (columns_.width && holds_fractions(table_, columns_, *columns_.name)))
      text_.fail(first.line,
                 "no column names the nodes; a trajectory has a row for each node at each time, with the "
                 "time, the name, x and y");
    name_ = *columns_.name;
    draft_.assume(fmt::format("column {} names the nodes", column_name(heading_, name_)));
    settle_axes();
    settle_scale(table_, columns_, draft_);
    zero_is_no_fix_ = is_far_from_zero();
    RowFilter filter(heading_.words, first.size(), draft_);
    heading_.go_to_links(table_);
    RowTimes times(table_, heading_, draft_);
    for (Row row; table_.next(row);) {
      if (row.size() > name_ && std::ranges::equal(row.fields, heading_.words))
        continue;  // Where tables were joined.
      if (row.written_size != first.written_size && row.size() != first.size())
        text_.fail(row.line, fmt::format("{} here, but {} on line {}", counted(row.written_size, "column"),
                                         first.written_size, first.line));
      times.read(row);
      filter.admits(row) ? read_position(row) : draft_.timed()->add_mark();
    }
    filter.finish();
    if (without_fix_ > 0)
      draft_.warn("latitude 0 and longitude 0 is no position, in " + counted(without_fix_, "row"));
  }

 private:
  using Axis = PositionFields::Axis;

  void take_columns(const PositionColumns& named) {
    columns_ = named;
    heading_.first_row = named.first_row;
    heading_.words = named.words;
    heading_.header_line = named.below_header ? table_.sample()[named.first_row - 1].line : 0;
    find_time_columns(table_, draft_.options(), heading_);
    const auto is_free = [&](std::size_t column) {
      return !heading_.is_time_column(column) && !PositionFields::axis_named(named.words[column]) &&
             !is_index_header(named.words[column]);
    };
    if (!columns_.name || !heading_.is_time_column(*columns_.name)) return;
    columns_.name.reset();
    for (std::size_t column = named.words.size(); column-- > 0;) {
      if (is_free(column)) columns_.name = column;
    }
  }

  /// Beside the time come the name and then the coordinates.
  void find_bare_columns() {
    const auto sample = table_.sample();
    const bool has_header = draft_.options().header.value_or(!table_.number(sample[0].fields.back()));
    heading_.first_row = columns_.first_row = has_header ? 1 : 0;
    heading_.header_line = has_header ? sample[0].line : 0;
    if (has_header) heading_.words.assign(sample[0].fields.begin(), sample[0].fields.end());
    find_time_columns(table_, draft_.options(), heading_);
    const Row& first = sample[columns_.first_row];
    columns_.width = first.size();
    for (std::size_t column = 0; column < first.size(); ++column) {
      if (heading_.is_time_column(column) ||
          (column < heading_.words.size() && is_index_header(heading_.words[column])))
        continue;
      if (columns_.name)
        columns_.axes.emplace_back(static_cast<Axis>(std::min<std::size_t>(columns_.axes.size(), 2)), column);
      if (!columns_.name) columns_.name = column;
    }
    if (columns_.axes.size() < 2 || columns_.axes.size() > 3)
      text_.fail(
          first.line,
          "expected a time, a name, x, y and perhaps z; for other columns, add a header that names these");
  }

  bool look_like_degrees() const {
    BareCoordinates sample;
    for (const Row& row : table_.sample().subspan(columns_.first_row)) {
      const auto first = table_.number(row[columns_.axes[0].second]);
      const auto second = table_.number(row[columns_.axes[1].second]);
      if (first && second) sample.add(0, row.line, std::array{*first, *second});
    }
    return sample.look_like_degrees();
  }

  void settle_axes() {
    using enum CoordinateColumns;
    const auto chosen = draft_.options().coordinates;
    if (!std::ranges::all_of(columns_.axes, [](const auto& axis) { return axis.first <= Axis::z; }))
      return refuse_degrees_as_lengths(draft_);
    std::ranges::stable_sort(columns_.axes, {}, [](const auto& axis) { return axis.first; });
    if (chosen && *chosen > xyz) {
      assume_coordinates(draft_, *chosen, columns_.axes.size());
      columns_.axes = {{chosen == latlon ? Axis::latitude : Axis::longitude, columns_.axes[0].second},
                       {chosen == latlon ? Axis::longitude : Axis::latitude, columns_.axes[1].second}};
      return;
    }
    if (!chosen && look_like_degrees()) {
      if (columns_.width || table_.is_reshaped())
        throw InputError(
            InputError::Parts{text_.name,
                              table_.sample_row(columns_.first_row).line,
                              std::string(bare_degrees_cause),
                              {{mentions_in(option::coordinates("latlon")), "latitude and longitude"},
                               {mentions_in(option::coordinates("lonlat")), "longitude and latitude"},
                               {mentions_in(option::coordinates("xy")), "lengths"}}});
      warn_of_lengths_like_degrees(draft_);
    }
    if (columns_.width) assume_coordinates(draft_, xy, columns_.axes.size());
  }

  /// Whether the first rows have degrees, and all that are not exactly 0 lie hundreds of kilometres from
  /// there.
  bool is_far_from_zero() const {
    bool has_position = false;
    for (const Row& row : table_.sample().subspan(columns_.first_row)) {
      double remoteness = 0;
      for (const auto& [axis, column] : columns_.axes) {
        if (axis >= Axis::longitude)
          remoteness += std::abs(table_.number(row[column]).value_or(0)) / columns_.scale;
      }
      if (remoteness > 0 && remoteness < 4) return false;
      has_position |= remoteness > 0;
    }
    return has_position && draft_.options().radius < 300;
  }

  void read_position(const Row& row) {
    const std::string_view name = row[name_];
    if (name.empty()) text_.fail(row.line, "the node's name is missing");
    const std::size_t known = draft_.node_count();
    const NodeId node = draft_.node(name);
    if (node == known && columns_.label) draft_.label(node, row[*columns_.label]);
    // A tracker that has lost a node leaves all its coordinates blank.
    if (std::ranges::all_of(columns_.axes,
                            [&](const auto& axis) { return is_missing_mark(row[axis.second]); }))
      return draft_.timed()->add_mark();
    read_coordinates(table_, row, columns_, name, values_);
    PositionFields fields;
    for (std::size_t index = 0; index < values_.size(); ++index)
      fields.set(columns_.axes[index].first, values_[index]);
    if (zero_is_no_fix_ && fields.position().x == 0 && fields.position().y == 0) {
      ++without_fix_;
      return draft_.timed()->add_mark();
    }
    draft_.place(node, fields);
    draft_.timed()->add_position(node, fields.position());
  }

  Table& table_;
  Draft& draft_;
  const Text& text_;
  Heading heading_;
  PositionColumns columns_;
  std::size_t name_ = 0;
  bool zero_is_no_fix_ = false;
  std::size_t without_fix_ = 0;
  std::vector<double> values_;
};

}  // namespace

void read_trajectory(Table& table, Draft& draft) { TrajectoryReader(table, draft).read(); }

}  // namespace iabc::reading
