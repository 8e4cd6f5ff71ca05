// What the entries of a square matrix mean, in whichever format it came.
#pragma once

#include <array>
#include <cmath>

#include "files/read/draft/choice.hpp"

namespace iabc::reading {

/// Takes the entries in any order, and makes links of them. The draft must already have the nodes.
class MatrixEntries {
 public:
  /// `way` is what the format says of the direction.
  explicit MatrixEntries(Draft& draft, Way way = Way::unstated);

  /// NaN and infinities are no link. Entries that are 0 may be left out.
  void add(NodeId row, NodeId column, double value);
  /// Asks if the entries do not seem to be links. `fill` reads the matrix again, for the question's counts.
  void finish(std::size_t line, const std::function<void(Draft&)>& fill);

 private:
  static constexpr std::size_t corner_size = 24;

  std::string receiving_kind() const;
  bool looks_like_distances() const;

  Draft& draft_;
  Way way_;
  std::size_t size_;
  /// --radius, which makes the entries distances.
  std::optional<double> reach_;
  std::vector<double> row_sums_;
  std::vector<double> column_sums_;
  /// Enough of the matrix to try the triangle inequality on.
  std::array<std::array<double, corner_size>, corner_size> corner_{};
  std::size_t missing_ = 0;
  std::size_t on_diagonal_ = 0;
  std::size_t off_diagonal_ = 0;
  /// Of the entries off the diagonal that are not 0.
  double least_ = HUGE_VAL;
  double greatest_ = -HUGE_VAL;
  bool has_negative_fractions_ = false;
};

/// An entry by row and column; NaN if it is missing.
using EntryAt = std::function<double(std::size_t row, std::size_t column)>;

/// Whether the first `rows` rows show what the matrices of networks have and other square tables lack: only
/// zeros and ones, an empty diagonal, symmetry, or rows that each sum to 0 or to 1.
bool has_matrix_traits(std::size_t rows, std::size_t size, const EntryAt& entry);

}  // namespace iabc::reading
