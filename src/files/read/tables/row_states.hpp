// What the columns beside its ends say of a link: whether it counts, and its weight.
#pragma once

#include "files/read/tables/edge_rows.hpp"

namespace iabc::reading {

/// What an option can call a column: its header if that will do, or else its number.
std::string attribute_name(std::span<const std::string> header, std::size_t column);

/// --where for a table whose rows are nodes.
class RowFilter {
 public:
  RowFilter(std::span<const std::string> header, std::size_t width, Draft& draft);
  bool admits(const Row& row);
  /// States how many rows were left out.
  void finish() const;

 private:
  Draft& draft_;
  std::vector<std::pair<std::size_t, Attribute*>> columns_;
  std::size_t left_out_ = 0;
};

class RowStates {
 public:
  /// `course_column` gives the direction, in words such as "up" and "down".
  RowStates(const Table& table, const EdgeLayout& layout, std::size_t width,
            std::optional<std::size_t> course_column, Draft& draft);

  LinkState of(const Row& row) {
    return says_nothing_ && !ratio_column_ && !row.fields.back().ends_with('}') ? 1 : examine(row);
  }
  /// States how percentages were read, if there were any.
  void finish() const;

 private:
  void find_weight_column(std::size_t after_ends);
  LinkState examine(const Row& row);
  LinkState without_ratio(const Row& row);
  Fate sift(const Row& row, LinkSieve::Passage& passage);
  double measure(const Row& row, std::size_t column, std::string_view what) const;
  LinkState among(const Row& row, std::string_view attributes, LinkSieve::Passage& passage);

  const Table& table_;
  const Heading& heading_;
  Draft& draft_;
  LinkSieve& sieve_;
  /// Those that may still leave a link out, or raise a doubt.
  std::vector<std::pair<std::size_t, Attribute*>> sifted_;
  std::vector<std::size_t> liveness_columns_;
  std::optional<std::size_t> weight_column_;
  std::optional<std::size_t> ratio_column_;
  /// No column bears on a link, as in most files.
  bool says_nothing_ = false;
  bool percentages_ = false;
};

}  // namespace iabc::reading
