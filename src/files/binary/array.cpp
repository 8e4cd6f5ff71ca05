#include "files/binary/array.hpp"

#include <algorithm>
#include <cmath>

#include "files/text/value.hpp"

namespace iabc {

bool Array::has_long_numbers() const {
  return std::ranges::any_of(values, [](double value) { return std::abs(value) >= 0x1p53; });
}

std::string Array::spelled(std::size_t place) const {
  if (wide.empty()) return spelled_number(values[place]);
  return is_signed ? std::to_string(static_cast<std::int64_t>(wide[place])) : std::to_string(wide[place]);
}

void add_up_repeats(std::vector<Array::Entry>& entries) {
  const auto by_row = [](const Array::Entry& entry) { return std::pair(entry.row, entry.column); };
  const auto by_column = [](const Array::Entry& entry) { return std::pair(entry.column, entry.row); };
  if (!std::ranges::is_sorted(entries, {}, by_row) && !std::ranges::is_sorted(entries, {}, by_column))
    std::ranges::stable_sort(entries, {}, by_row);
  std::size_t kept = 0;
  for (const Array::Entry& entry : entries) {
    if (kept > 0 && by_row(entries[kept - 1]) == by_row(entry)) {
      entries[kept - 1].value += entry.value;
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
}

}  // namespace iabc
