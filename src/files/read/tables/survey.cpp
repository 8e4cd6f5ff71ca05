#include "files/read/tables/survey.hpp"

#include <algorithm>

#include "core/network/name_table.hpp"
#include "core/support/words.hpp"
#include "files/read/draft/link_words.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {
namespace {

struct Cell {
  CellKind kind;
  double value = std::nan("");
};

Cell classify(const Table& table, std::string_view field) {
  if (const auto number = decimal_name(field)) return {CellKind::whole, static_cast<double>(*number)};
  if (field[0] == '{' && field.ends_with('}')) return {CellKind::attributes};
  if (is_missing_mark(field)) return {CellKind::missing};
  const auto number = table.number(field);
  if (!number) return {is_time(field) ? CellKind::time : CellKind::word};
  if (!std::isfinite(*number)) return {CellKind::missing};
  return {*number >= 0 && *number == std::floor(*number) && !field.ends_with('%') ? CellKind::whole
                                                                                  : CellKind::real,
          *number};
}

void tally(Column& column, const Cell& cell) {
  ++column.kinds[static_cast<std::size_t>(cell.kind)];
  column.counts_up &=
      cell.kind == CellKind::whole && (column.filled == 0 || cell.value == column.greatest + 1);
  ++column.filled;
  if (std::isnan(cell.value)) return;
  column.zeros += cell.value == 0 ? 1 : 0;
  column.ones += cell.value == 1 ? 1 : 0;
  column.least = std::min(column.least, cell.value);
  column.greatest = std::max(column.greatest, cell.value);
  if (cell.value > 0) column.least_positive = std::min(column.least_positive, cell.value);
}

}  // namespace

Survey::Survey(Table& table, const Heading& heading, const Survey& first) {
  std::uint64_t skipped = 0;
  for (std::size_t column = 2; column < first.columns_.size(); ++column)
    skipped |= (first.is_measure(column) ? std::uint64_t{1} : 0) << column;
  read(table, heading, ~std::size_t{0}, skipped);
}

void Survey::read(Table& table, const Heading& heading, std::size_t most_rows,
                  std::uint64_t skipped_columns) {
  NameTable names;
  std::vector<std::uint64_t> places;
  std::vector<CellKind> kinds;
  const NodeId blank = names.add("");
  places.push_back(0);
  kinds.push_back(CellKind::missing);
  heading.go_to_links(table);
  for (Row row; table.next(row); ++rows_) {
    if (rows_ == most_rows) {
      whole_ = false;
      break;
    }
    narrowest_ = std::min(narrowest_, row.size());
    widest_ = std::max(widest_, row.size());
    const bool early = rows_ < first_rows;
    while (columns_.size() < std::min(row.size(), most_columns)) {
      columns_.emplace_back().cells.assign(std::min(rows_, first_rows), blank);
      columns_.back().values.assign(std::min(rows_, first_rows), std::nan(""));
    }
    for (std::size_t index = 0; index < columns_.size(); ++index) {
      Column& column = columns_[index];
      const std::string_view field = heading.is_time_column(index) ? "" : row[index];
      if (field.empty() || (!early && (skipped_columns >> index & 1U) != 0)) {
        column.filled += field.empty() ? 0 : 1;
        if (early) column.cells.push_back(blank);
        if (early) column.values.push_back(std::nan(""));
        continue;
      }
      Cell cell = classify(table, field);
      const bool pointed =
          cell.kind == CellKind::whole && field.find_first_of(".,") != std::string_view::npos;
      const NodeId name = pointed ? names.add(spelled_number(cell.value)) : names.add(field);
      if (early) column.cells.push_back(name);
      if (early) column.values.push_back(cell.value);
      if (cell.kind == CellKind::word && column.distinct <= 2)
        cell.value = truth_value(field).value_or(cell.value);
      tally(column, cell);
      column.pointed += pointed ? 1 : 0;
      if (name == places.size()) {
        places.push_back(0);
        kinds.push_back(cell.kind);
      }
      column.distinct += (~places[name] >> index) & 1U;
      places[name] |= std::uint64_t{1} << index;
    }
  }
  for (NodeId name = 0; name < places.size(); ++name) ++names_[{places[name], kinds[name]}];
}

Overlap Survey::overlap(std::size_t first, std::size_t second) const {
  Overlap found;
  for (const auto& [key, count] : names_) {
    const std::uint64_t columns = (key.first >> first & 1U) + (key.first >> second & 1U);
    const bool real = key.second == CellKind::real;
    found.either += columns > 0 ? count : 0;
    found.both += columns == 2 ? count : 0;
    found.words_in_both += columns == 2 && key.second == CellKind::word ? count : 0;
    found.reals_in_either += columns > 0 && real ? count : 0;
    found.reals_in_both += columns == 2 && real ? count : 0;
  }
  return found;
}

bool Survey::is_measure(std::size_t column) const {
  const Column& facts = columns_[column];
  const std::size_t words = facts.count(CellKind::word);
  // Dates among whole numbers are odd names.
  const std::size_t times =
      facts.count(CellKind::time) > facts.count(CellKind::whole) ? facts.count(CellKind::time) : 0;
  const std::size_t measures = facts.count(CellKind::real) + times + facts.count(CellKind::attributes);
  return measures > 2 * words;
}

}  // namespace iabc::reading
