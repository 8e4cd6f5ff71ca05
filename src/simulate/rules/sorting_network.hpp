// Batcher's odd-even merge sort, as the pairs of places that it puts in order, one after another.
#pragma once

#include <array>
#include <cstddef>

namespace iabc::simulation {

template <std::size_t size>
struct SortingNetwork {
  std::array<std::array<std::size_t, 2>, size * size> pairs{};
  std::size_t count = 0;

  constexpr SortingNetwork() {
    for (std::size_t run = 1; run < size; run *= 2) {
      for (std::size_t gap = run; gap > 0; gap /= 2) {
        for (std::size_t low = gap % run; low + gap < size; ++low) {
          const bool leads = (low - gap % run) / gap % 2 == 0;
          if (leads && low / (2 * run) == (low + gap) / (2 * run)) pairs[count++] = {low, low + gap};
        }
      }
    }
  }
};

}  // namespace iabc::simulation
