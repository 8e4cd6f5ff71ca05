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
};

}  // namespace iabc
