// Where a table keeps the entries and the labels of a matrix.
#pragma once

#include "files/read/draft/choice.hpp"
#include "files/text/table.hpp"

namespace iabc::reading {

struct MatrixLayout {
  /// The row of the sample at which the entries start.
  std::size_t first_row = 0;
  std::size_t size = 0;
  /// The row above them labels the columns.
  bool labels_above = false;
  bool labels_at_side = false;
  Evidence evidence = Evidence::possible;
};

/// NaN for a blank, NA or a dash, and nothing for a word.
std::optional<double> matrix_entry(const Table& table, std::string_view field);
/// People cross out the diagonal.
inline bool is_cross(std::string_view field) { return field == "x" || field == "X"; }
/// Without the brackets of R's "[1,]" and "[,1]".
std::string_view matrix_label(std::string_view field);

/// The layouts in which the rows are a square. If there are none, perhaps one in which they are a broken
/// matrix.
std::vector<MatrixLayout> matrix_layouts(Table& table, const ReadOptions& options);

}  // namespace iabc::reading
