// Arrays of numbers, as binary files hold them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace iabc {

struct Array {
  struct Entry {
    std::uint64_t row;
    std::uint64_t column;
    double value;
  };

  std::string name;
  /// Why its content was not read; empty if it was.
  std::string obstacle;
  /// A vector is one row.
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  bool sparse = false;
  /// Row by row, unless it is sparse.
  std::vector<double> values;
  /// If it is sparse. All lie inside it.
  std::vector<Entry> entries;
  /// The values as they were stored, if they are whole numbers that a double cannot tell apart.
  std::vector<std::uint64_t> wide{};
  bool is_signed = false;

  /// Whether the values need that.
  bool has_long_numbers() const;
  /// The value at this place of `values`, as a node's name.
  std::string spelled(std::size_t place) const;
};

/// For values that were stored column by column.
template <class Number>
void put_in_rows(std::vector<Number>& values, std::size_t rows) {
  const std::vector<Number> by_column = values;
  for (std::size_t index = 0; index < values.size(); ++index)
    values[index % rows * (values.size() / rows) + index / rows] = by_column[index];
}

/// Entries at one place add up, as they do in SciPy and MATLAB.
void add_up_repeats(std::vector<Array::Entry>& entries);

}  // namespace iabc
