// What stands above the links of a table: titles, counts and a header.
#pragma once

#include "files/read/tables/header_words.hpp"
#include "files/text/table.hpp"
#include "iabc/read.hpp"

namespace iabc::reading {

struct TimeColumns {
  std::size_t start = 0;
  /// The next column has the time of day.
  bool has_clock_column = false;
  std::optional<std::size_t> end;

  bool holds(std::size_t column) const {
    return column == start || column == end || (has_clock_column && column == start + 1);
  }
};

struct Heading {
  /// The row of the sample at which the links start.
  std::size_t first_row = 0;
  /// A header's words, from a row or from the last comment; none if there is no header.
  std::vector<std::string> words;
  /// 0 for a comment.
  std::size_t header_line = 0;
  /// Rows of words that are no header.
  std::vector<std::size_t> title_rows;
  /// The numbers of a count line, and where it is.
  std::vector<std::uint64_t> counts;
  std::size_t count_line = 0;
  /// The first row may be a header or a link, and was taken for a link.
  bool unclear = false;

  /// With --time.
  std::optional<TimeColumns> times;

  bool is_time_column(std::size_t column) const { return times && times->holds(column); }
  void go_to_links(Table& table) const;
};

Heading find_heading(Table& table, const ReadOptions& options);
/// The words of the last comment above the rows, if they are as many as the columns.
std::vector<std::string> commented_header(const Table& table);
/// The rows at the top whose words are of another kind than all the names below.
std::size_t count_titles(const Table& table);
/// The column that an option names, by header or by number.
std::optional<std::size_t> chosen_column(std::span<const std::string> header, const std::string& choice);
/// The same, among `width` columns. Fails at the line, with the columns that there are, if it is not one.
std::size_t required_column(const Text& text, std::size_t line, std::span<const std::string> header,
                            std::size_t width, const std::string& choice);

}  // namespace iabc::reading
