// The column of a table that says when a row applies.
#pragma once

#include "files/read/draft/draft.hpp"
#include "files/read/tables/survey.hpp"

namespace iabc::reading {

/// In 1995. Larger numbers that lie close together are taken for times.
inline constexpr double least_epoch_seconds = 8e8;

/// Such as t, time_s, timestamp or frame.
bool names_time(std::string_view header);

/// Fills in the heading's time columns, for --time.
void find_time_columns(const Table& table, const ReadOptions& options, Heading& heading);

/// Reads each row's period into the draft, and lets the table go on to the end of the file.
class RowTimes {
 public:
  /// Call it when the table is at its first row.
  RowTimes(Table& table, const Heading& heading, Draft& draft);
  void read(const Row& row);

 private:
  double time_in(const Row& row, std::size_t column, bool with_clock_column);

  const Table& table_;
  TimeColumns columns_;
  TimedRows& timed_;
};

/// Without --time: warns if a column of the links looks like their times.
void warn_of_merged_times(const Survey& survey, const Heading& heading, std::size_t source,
                          std::size_t target, Draft& draft);

/// What to type for a column.
std::string column_as_typed(std::span<const std::string> header, std::size_t column);

}  // namespace iabc::reading
