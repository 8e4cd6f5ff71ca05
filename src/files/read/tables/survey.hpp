// What the columns of a table hold, and which names they share.
#pragma once

#include <array>
#include <cmath>
#include <map>

#include "files/read/tables/heading.hpp"

namespace iabc::reading {

enum class CellKind { whole, real, word, time, missing, attributes };

struct Column {
  std::size_t filled = 0;
  std::size_t distinct = 0;
  /// By CellKind.
  std::array<std::size_t, 6> kinds{};
  /// Whole numbers written like "7.0".
  std::size_t pointed = 0;
  /// Zeros and ones, and words such as "no" and "yes".
  std::size_t zeros = 0;
  std::size_t ones = 0;
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  double least_positive = HUGE_VAL;
  /// Each cell is one more than the last.
  bool counts_up = true;
  /// The first rows' cells, as numbers that are equal for equal names in any column.
  std::vector<NodeId> cells;
  /// The first rows' values; NaN for a word.
  std::vector<double> values;

  std::size_t count(CellKind kind) const { return kinds[static_cast<std::size_t>(kind)]; }
  bool has_words() const { return count(CellKind::word) + count(CellKind::time) > 0; }
  bool has_only_numbers() const {
    return filled > 0 && count(CellKind::whole) + count(CellKind::real) == filled;
  }
};

/// Of the names in two columns.
struct Overlap {
  std::size_t either = 0;
  std::size_t both = 0;
  std::size_t words_in_both = 0;
  /// Numbers that are negative or have a fraction.
  std::size_t reals_in_either = 0;
  std::size_t reals_in_both = 0;
};

class Survey {
 public:
  static constexpr std::size_t most_columns = 64;
  static constexpr std::size_t first_rows = 2048;

  /// Of the first rows below the heading.
  Survey(Table& table, const Heading& heading) { read(table, heading, first_rows, 0); }
  /// Of all the rows, but not of the columns that `first` has shown to be measures.
  Survey(Table& table, const Heading& heading, const Survey& first);

  const std::vector<Column>& columns() const { return columns_; }
  std::size_t rows() const { return rows_; }
  bool is_whole() const { return whole_; }
  bool is_ragged() const { return narrowest_ < widest_; }
  std::size_t narrowest() const { return narrowest_; }
  Overlap overlap(std::size_t first, std::size_t second) const;
  /// Fractions, times or NetworkX's attributes.
  bool is_measure(std::size_t column) const;

 private:
  void read(Table& table, const Heading& heading, std::size_t most_rows, std::uint64_t skipped_columns);

  std::vector<Column> columns_;
  std::size_t rows_ = 0;
  std::size_t narrowest_ = ~std::size_t{0};
  std::size_t widest_ = 0;
  bool whole_ = true;
  /// How many names there are of each kind in each set of columns.
  std::map<std::pair<std::uint64_t, CellKind>, std::size_t> names_;
};

/// Whether these many names, in these many links, recur as those of a network do, or are numbers that leave
/// few gaps. `span` is the range of the numbers, or infinite.
inline bool names_suit_network(std::size_t names, std::size_t links, double span) {
  return links <= 2 || 2 * names <= 3 * links || span <= 2 * static_cast<double>(names);
}

}  // namespace iabc::reading
