// Rows and fields of CSV, TSV and space-separated text, in whichever dialect the file uses.
#pragma once

#include <forward_list>
#include <functional>
#include <optional>
#include <span>

#include "files/text/text.hpp"

namespace iabc {

struct Row {
  Row() = default;
  Row(Row&&) = default;
  Row& operator=(Row&&) = default;

  std::size_t line = 0;
  /// Trimmed and unquoted, with no empty field at the end.
  std::vector<std::string_view> fields;
  /// With the empty fields at the end.
  std::size_t written_size = 0;
  bool starts_quoted = false;
  /// Holds the fields that are not a plain stretch of the file.
  std::forward_list<std::string> unescaped;

  std::size_t size() const { return fields.size(); }
  /// R quotes its row names, and writes no header above them. A quoted name below "name" is not one of them.
  bool has_row_name_beyond(std::string_view first_header, std::size_t header_size) const;
  std::string_view operator[](std::size_t column) const { return column < size() ? fields[column] : ""; }
};

class Table {
 public:
  /// `delimiter` is detected unless given; a space stands for any run of blanks.
  explicit Table(const Text& text, std::size_t skipped_lines = 0, char delimiter = '\0');

  const Text& text() const { return text_; }
  char delimiter() const { return delimiter_; }
  /// The first rows, for telling what kind of table this is.
  std::span<const Row> sample() const { return sample_; }
  /// Empty beyond the sample's end. Rows that look like comments are not in it, though below a header they
  /// are data.
  const Row& sample_row(std::size_t index) const { return index < sample_.size() ? sample_[index] : no_row_; }
  bool sample_is_whole() const { return sample_is_whole_; }
  /// The comment lines above the first row, without their marks.
  const std::vector<std::string_view>& comments() const { return comments_; }

  /// Goes back to this row of the sample.
  void rewind(std::size_t row = 0);
  /// Below a header, "#7,#8" is a row and not a comment.
  void rewind_below_header(std::size_t header_row);
  /// Skips empty rows, rules and comments. False at the end.
  bool next(Row& row);

  /// For a text that is only the start of a file: `next` goes on with the whole rows that `more` gives, until
  /// it gives none. A row then lasts only until the next one.
  void continue_with(std::function<std::string_view()> more) { more_ = std::move(more); }

  /// Applies to every row from now on, the sample's included.
  void reshape_rows(std::function<void(Row&)> reshape);
  bool is_reshaped() const { return reshape_ != nullptr; }

  /// Reads the last line alone, without its line number. False if that is no whole row. Rewinds.
  bool last(Row& row);

  /// What `next` has yet to read.
  std::string_view unread() const { return rest_; }

  /// "Total", if the row has such a word and then only figures; otherwise empty.
  std::string_view total_label(const Row& row) const;
  /// Ends the table above a last row that sums it up. Returns that row's line, or 0 if there is none.
  std::size_t drop_total_row();

  /// Decimal commas, thousands separators and percentages included: "90%" is 0.9.
  std::optional<double> number(std::string_view field) const;
  /// The same as `finite_number` for most fields, without the cost of naming them; nothing for the others.
  std::optional<double> plain_number(std::string_view field) const;
  /// Fails with the line and "`what` ...", unless the field is one finite number beyond doubt.
  double finite_number(const Row& row, std::size_t column, std::string_view what) const;

 private:
  void take_sample();
  bool is_comment(std::string_view line) const;
  bool read_simple_line(Row& row);
  void read_fields(Row& row);
  std::string_view read_quoted(Row& row);
  std::string_view read_plain(std::size_t column, char delimiter);

  const Text& text_;
  char delimiter_;
  /// In a tab-separated file whose names have no spaces, a line typed with spaces instead.
  bool spaces_replace_tabs_ = false;
  bool semicolons_end_rows_ = false;
  bool sample_is_whole_ = false;
  bool below_header_ = false;
  bool has_decimal_commas_ = false;
  bool has_decimal_points_ = false;
  std::string_view start_;
  std::size_t start_line_ = 0;
  std::string_view rest_;
  std::size_t line_ = 0;
  std::function<std::string_view()> more_;
  std::function<void(Row&)> reshape_;
  std::vector<Row> sample_;
  Row no_row_;
  std::vector<std::string_view> comments_;
};

bool is_total_word(std::string_view word);
/// Starts like 2024-01-31, 31/01/2024, 31.01.2024 or 12:30.
bool is_time(std::string_view field);
/// Blank, NA, nan, a dash and the like.
bool is_missing_mark(std::string_view field);

/// A header in lower case, without spaces, punctuation or a unit in brackets: "Node ID" gives "nodeid".
std::string header_key(std::string_view header);
std::optional<std::size_t> find_column(const Row& header, std::initializer_list<std::string_view> keys);
/// The column that names nodes, by its header.
std::optional<std::size_t> find_name_column(const Row& header);
/// The row numbers that pandas and R put in front.
bool is_index_header(std::string_view header);

}  // namespace iabc
