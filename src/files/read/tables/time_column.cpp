#include "files/read/tables/time_column.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "files/read/tables/edge_rows.hpp"
#include "iabc/error.hpp"

namespace iabc::reading {
namespace {

bool names_start(std::string_view header) {
  return is_one_of(header_key(header),
                   {"start", "starttime", "timestart", "tstart", "startdate", "begin", "begintime", "onset"});
}

bool names_finish(std::string_view header) {
  return is_one_of(header_key(header),
                   {"end", "endtime", "timeend", "tend", "enddate", "stop", "stoptime", "until", "terminus"});
}

bool looks_like_times(const Column& facts, const Heading& heading, std::size_t column, bool precedes_ends) {
  if (facts.distinct < 2) return false;
  if (2 * facts.count(CellKind::time) > facts.filled) return true;
  if (!facts.has_only_numbers()) return false;
  if (column < heading.words.size()) return names_time(heading.words[column]);
  return (facts.least > least_epoch_seconds && facts.greatest < 2 * facts.least) ||
         (precedes_ends && !facts.counts_up && std::ranges::is_sorted(facts.values));
}

}  // namespace

bool names_time(std::string_view header) {
  const std::string key = header_key(header);
  return names_start(header) ||
         is_one_of(key, {"t",        "ts",       "time",    "times",    "timems",  "timeus", "timens",
                         "timesec",  "timestep", "simtime", "unixtime", "gpstime", "%time",  "date",
                         "datetime", "stamp",    "epoch",   "frame",    "frameid", "step",   "tick",
                         "seconds",  "secs",     "round",   "snapshot", "day",     "when",   "zeit"}) ||
         key.starts_with("timestamp");
}

std::string column_as_typed(std::span<const std::string> header, std::size_t column) {
  const auto is_plain = [](char letter) { return is_letter(letter) || is_digit(letter) || letter == '_'; };
  return column < header.size() && !header[column].empty() && is_letter(header[column][0]) &&
                 std::ranges::all_of(header[column], is_plain)
             ? header[column]
             : std::to_string(column + 1);
}

void find_time_columns(const Table& table, const ReadOptions& options, Heading& heading) {
  if (options.time.empty()) return;
  if (heading.first_row >= table.sample().size()) table.text().fail(0, "the file lists no nodes");
  const Row& first = table.sample_row(heading.first_row);
  if (heading.header_line > 0 && first.has_row_name_beyond(heading.words.at(0), heading.words.size()))
    heading.words.insert(heading.words.begin(), "");
  TimeColumns& columns = heading.times.emplace();
  columns.start = required_column(table.text(), heading.header_line > 0 ? heading.header_line : first.line,
                                  heading.words, std::max(first.size(), heading.words.size()), options.time);
  const std::string_view next = first[columns.start + 1];
  columns.has_clock_column =
      is_time(first[columns.start]) && first[columns.start].size() == 10 && is_time(next) && next[2] == ':';
  if (columns.start >= heading.words.size() || !names_start(heading.words[columns.start]) || options.radius)
    return;
  if (const auto finish = std::ranges::find_if(heading.words, names_finish); finish != heading.words.end())
    columns.end = finish - heading.words.begin();
}

RowTimes::RowTimes(Table& table, const Heading& heading, Draft& draft)
    : table_(table), columns_(heading.times.value_or(TimeColumns())), timed_(*draft.timed()) {
  table.continue_with(timed_.more);
  const std::string start = column_name(heading, columns_.start);
  if (columns_.end) {
    draft.assume(
        fmt::format("a row lasts from column {} to column {}", start, column_name(heading, *columns_.end)));
  } else {
    draft.assume(fmt::format("column {} is the {}", start,
                             columns_.has_clock_column ? "date, and the next one the time" : "time"));
  }
}

double RowTimes::time_in(const Row& row, std::size_t column, bool with_clock_column) {
  const std::string_view field = row[column];
  std::optional<double> number = table_.plain_number(field);
  if (!number && !is_time(field) && table_.number(field))
    number = table_.finite_number(row, column, "the time");
  try {
    if (with_clock_column) return timed_.clock.read(fmt::format("{}T{}", field, row[column + 1]));
    return number ? timed_.clock.read_number(*number) : timed_.clock.read(field);
  } catch (const InputError& error) {
    table_.text().fail(row.line, error.parts().cause);
  }
}

void RowTimes::read(const Row& row) {
  Period period = Period::at(time_in(row, columns_.start, columns_.has_clock_column));
  if (columns_.end) period = {period.start, time_in(row, *columns_.end, false)};
  if (period.end < period.start) table_.text().fail(row.line, "this row ends before it starts");
  timed_.set_period(period, row.line);
}

void warn_of_merged_times(const Survey& survey, const Heading& heading, std::size_t source,
                          std::size_t target, Draft& draft) {
  for (std::size_t column = 0; column < survey.columns().size(); ++column) {
    if (column == source || column == target ||
        !looks_like_times(survey.columns()[column], heading, column, column < std::min(source, target)))
      continue;
    draft.merge_times();
    if (draft.options().parallel)
      return draft.warn(
          fmt::format("column {} looks like times; if a repeat is the same link at another time, {} "
                      "overstates the network",
                      column_name(heading, column), option::parallel()));
    return draft.warn(
        fmt::format("column {} looks like times, and merging them overstates the network at any one time; {} "
                    "keeps them apart",
                    column_name(heading, column), option::time(column_as_typed(heading.words, column))));
  }
}

}  // namespace iabc::reading
