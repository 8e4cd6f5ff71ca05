#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace iabc {

/// `total` choose `chosen`; exact while that is below 2^53 / total.
inline double subset_count(std::size_t total, std::size_t chosen) {
  double count = 1;
  for (std::size_t index = 0; index < chosen; ++index)
    count = count * static_cast<double>(total - index) / static_cast<double>(index + 1);
  return count;
}

/// Calls `visit` with every sorted list of `chosen` numbers below `total`, which must be as many or more.
template <class Visit>
void for_each_subset(std::size_t total, std::size_t chosen, Visit visit) {
  std::vector<std::uint32_t> members(chosen);
  std::iota(members.begin(), members.end(), 0);
  while (true) {
    visit(std::span<const std::uint32_t>(members));
    std::size_t place = chosen;
    while (place > 0 && members[place - 1] == total - (chosen - place) - 1) --place;
    if (place == 0) return;
    std::iota(members.begin() + static_cast<std::ptrdiff_t>(place) - 1, members.end(),
              members[place - 1] + 1);
  }
}

}  // namespace iabc
