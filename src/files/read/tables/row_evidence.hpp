// How a row near the top of a table compares with the rows below it.
#pragma once

#include <set>

#include "files/read/tables/header_words.hpp"
#include "files/text/table.hpp"

namespace iabc::reading {

/// Titles, counts and a header together take no more rows than this.
inline constexpr std::size_t most_heading_rows = 10;

inline std::vector<std::string> words_of(const Row& row) { return {row.fields.begin(), row.fields.end()}; }
inline bool is_word(const Table& table, std::string_view field) {
  return !field.empty() && !table.number(field);
}

enum class NameShape { number, letter, capital, lower_word, upper_word, phrase, with_digit };

/// Of the row's two would-be ends of a link, and the names in those columns below.
struct Likeness {
  /// Of the names below.
  std::set<NameShape> shapes;
  /// The ends that are not blank.
  std::size_t named = 0;
  /// Those of them that have one of the shapes.
  std::size_t alike = 0;
  /// Those of them that also follow the same code, as "n7" does among "n1" and "n2".
  std::size_t coded = 0;
};

class RowEvidence {
 public:
  /// Of this row of the sample, in a table whose links have `width` fields. It may move the table's cursor.
  RowEvidence(Table& table, std::size_t index, std::size_t width);

  const Row& row() const { return row_; }
  std::size_t rows_below() const { return body_.size(); }
  bool is_full_width() const { return row_.size() == width_; }
  /// Its fields are separated by a mark, and not by blanks.
  bool is_delimited() const { return table_.delimiter() != ' '; }
  /// Two of its words go together as the ends of a link, as "A" and "B" do.
  bool has_pair() const { return !pairs_.empty(); }
  /// They can hardly mean anything else, as "source" and "target".
  bool has_plain_pair() const { return has_pair() && pairs_[0].plain; }
  std::string_view first_end() const { return row_[ends()[0]]; }

  bool has_word() const;
  bool has_number() const;
  /// The columns in which it has a word, and the rows below have numbers.
  std::vector<std::size_t> words_above_numbers() const;
  /// Some number of the row stands in a column of numbers, or where a name may.
  bool fits_numbers() const;
  /// pandas numbers the columns from 0 when they have no names, perhaps after a blank for its index.
  bool numbers_the_columns() const;
  /// Whether a word of the row is also a field of a row below, anywhere in the file.
  bool recurs();
  /// The columns whose cells below are all of one shape, which the row's is not.
  std::size_t foreign_columns() const;
  const Likeness& likeness();

 private:
  std::array<std::size_t, 2> ends() const {
    return {has_pair() ? pairs_[0].source : 0, has_pair() ? pairs_[0].target : 1};
  }
  std::size_t columns_compared() const;
  bool holds_numbers(std::size_t column) const;
  bool find_recurrence();
  bool is_plain_header(const Row& row) const;

  Table& table_;
  std::size_t index_;
  const Row& row_;
  std::size_t width_;
  std::vector<HeaderPair> pairs_;
  std::vector<const Row*> body_;
  /// The body, without rows that may still be part of the heading.
  std::vector<const Row*> settled_;
  std::optional<bool> recurs_;
  std::optional<Likeness> likeness_;
};

/// A name up to its first digit.
inline std::string_view stem_of(std::string_view name) {
  return name.substr(0, name.find_first_of("0123456789"));
}

}  // namespace iabc::reading
