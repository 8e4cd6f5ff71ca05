// A node a row, with two or three coordinates. The draft links them by --radius.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/support/words.hpp"
#include "files/read/draft/coordinates.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/tables/position_columns.hpp"
#include "files/read/tables/row_evidence.hpp"
#include "files/read/tables/row_states.hpp"
#include "files/read/tables/time_column.hpp"

namespace iabc::reading {
namespace {

using Axis = PositionFields::Axis;

/// For a message: what to add if the table is a trajectory. Empty unless some column could hold times.
std::string time_advice(std::span<const std::string> header, std::size_t width) {
  const auto time = std::ranges::find_if(header, names_time);
  if (time != header.end())
    return "; if the nodes move, add " + option::time(column_as_typed(header, time - header.begin()));
  return header.empty() && width >= 4 && width <= 5
             ? "; if the nodes move, add " + option::time() + " with the column of the times"
             : "";
}

class PositionReader {
 public:
  PositionReader(Table& table, PositionColumns columns, Draft& draft)
      : table_(table), columns_(std::move(columns)), draft_(draft), text_(draft.text()) {}

  void read() {
    draft_.name_format(format::positions.name);
    if (columns_.width) check_bare_columns();
    if (!columns_.name) draft_.assume("nodes are numbered from 1, in the order of the rows");
    const auto is_flat = [](const auto& axis) { return axis.first <= Axis::z; };
    const bool flat = std::ranges::all_of(columns_.axes, is_flat);
    const auto chosen = draft_.options().coordinates;
    if (!flat) refuse_degrees_as_lengths(draft_);
    by_place_ = columns_.width || (flat && (chosen > CoordinateColumns::xyz || table_.is_reshaped()));
    settle_scale(table_, columns_, draft_);
    RowFilter filter(columns_.words, columns_.width.value_or(columns_.words.size()), draft_);
    columns_.below_header ? table_.rewind_below_header(columns_.first_row - 1)
                          : table_.rewind(columns_.first_row);
    for (Row row; table_.next(row);) {
      if (filter.admits(row)) read_row(row);
    }
    filter.finish();
    if (const auto time = std::ranges::find_if(columns_.words, names_time); time != columns_.words.end())
      draft_.warn("the positions count as if at one time, whatever column " + quote(*time) + " says" +
                  advice());
    if (by_place_)
      return bare_.finish(draft_, [this](Draft& trial) { PositionReader(table_, columns_, trial).read(); });
    if (flat && !chosen && bare_.look_like_degrees()) warn_of_lengths_like_degrees(draft_);
  }

 private:
  std::string advice() const { return time_advice(columns_.words, columns_.width.value_or(0)); }

  /// Rising fractions or seconds since 1970, beside whole numbers that recur.
  bool may_be_trajectory(std::span<const Row> rows) const {
    if (columns_.name != 0U || columns_.axes.size() != 3) return false;
    std::set<std::string_view> names;
    double latest = -HUGE_VAL;
    for (const Row& row : rows) {
      const auto time = table_.number(row[0]);
      if (!time || *time < latest || !parse_count(row[1])) return false;
      latest = *time;
      names.insert(row[1]);
    }
    return names.size() < rows.size() &&
           (latest > least_epoch_seconds || holds_fractions(table_, columns_, 0));
  }

  void check_bare_columns() const {
    const auto rows = table_.sample().subspan(columns_.first_row);
    if (columns_.axes.size() > 3 || columns_.axes.size() < 2)
      text_.fail(
          rows[0].line,
          fmt::format("the rows have {}, not two to four; add a header that names x, y and perhaps z{}",
                      counted(rows[0].size(), "column"), advice()));
    if (draft_.may_ask() && may_be_trajectory(rows))
      throw InputError(InputError::Parts{text_.name,
                                         rows[0].line,
                                         "the columns may be name, x, y, z or time, name, x, y",
                                         {{mentions_in(format::positions.mention()), "positions in space"},
                                          {mentions_in(option::time("1")), "a trajectory"}}});
    if (columns_.name && columns_.axes.size() == 2 && holds_fractions(table_, columns_, *columns_.name))
      text_.fail(rows[0].line,
                 "the columns may be name, x, y or x, y, z; add a header line that says which, or " +
                     option::coordinates("xyz"));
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
      text_.fail(row.line, fmt::format("node {} already has a position, on line {}{}", quote(name),
                                       text_.file_line(lines_[node]), advice()));
    lines_.push_back(row.line);
    PositionFields fields;
    read_coordinates(table_, row, columns_, name, values_);
    for (std::size_t index = 0; index < values_.size(); ++index)
      fields.set(columns_.axes[index].first, values_[index]);
    if (!columns_.width) values_ = {fields.position().x, fields.position().y};
    if (!columns_.width && by_place_ && fields.coordinates() == Coordinates::space)
      values_.push_back(fields.position().z);
    bare_.add(node, row.line, values_);
    if (!by_place_) draft_.place(node, fields);
    if (columns_.label) draft_.label(node, row[*columns_.label]);
  }

  Table& table_;
  PositionColumns columns_;
  Draft& draft_;
  const Text& text_;
  bool by_place_ = false;
  BareCoordinates bare_;
  std::vector<double> values_;
  std::vector<std::size_t> lines_;
};

Readings propose_positions(const SharedTable& table, const Draft& draft) {
  const ReadOptions& options = draft.options();
  const auto by_header = find_position_header(*table);
  const auto columns = by_header ? by_header : columns_by_place(*table, options);
  const auto refusal = [&](std::size_t line, const std::string& cause) {
    return Readings{{"positions", format::positions.mention(), Evidence::stated,
                     [=](Draft& filled) { filled.text().fail(line, cause); }}};
  };
  if (!options.radius) {
    if (format::positions.is_named_in(options) || has_position_header(*table))
      return refusal(0, missing_radius_cause() + (by_header ? time_advice(by_header->words, 0) : ""));
    if (!columns || draft.needs_weights()) return {};
    return {{"positions", option::radius.open(), Evidence::possible, [table, columns](Draft& trial) {
               trial.options().radius = 0;
               trial.options().coordinates = CoordinateColumns::xy;
               PositionReader(*table, *columns, trial).read();
             }}};
  }
  if (may_list_distances(*table, options)) return {};
  if (draft.timed() != nullptr)
    return {{"a trajectory", format::positions.mention(), Evidence::stated,
             [table](Draft& filled) { read_trajectory(*table, filled); }}};
  if (!columns) {
    const std::vector<std::string> first = words_of(table->sample()[0]);
    const bool may_move =
        first.size() > 3 && parse_number(first[0]) && parse_number(first[2]) && parse_number(first[3]);
    return refusal(table->sample()[0].line,
                   fmt::format("{} expects rows of a name, x, y and perhaps z, and the first row has {}{}",
                               option::radius(), quoted_list(first),
                               may_move ? time_advice({}, first.size()) : time_advice(first, 0)));
  }
  return {{"positions", format::positions.mention(), by_header ? Evidence::stated : Evidence::likely,
           [table, columns](Draft& filled) { PositionReader(*table, *columns, filled).read(); }}};
}

}  // namespace

const Format format::positions{
    .name = "positions", .kind = Format::Kind::shape, .propose = propose_positions};

}  // namespace iabc::reading
