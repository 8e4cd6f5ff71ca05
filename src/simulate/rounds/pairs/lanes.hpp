// Loops over one column of a pair's table, which compilers do not turn into vector code by themselves.
#pragma once

#include <algorithm>
#include <cstring>

namespace iabc::pairs {

/// Columns are padded to a multiple of this.
inline constexpr std::size_t lane_count = 4;
using Lanes = float __attribute__((vector_size(lane_count * sizeof(float))));

inline std::size_t padded(std::size_t count) { return (count + lane_count - 1) / lane_count * lane_count; }

inline Lanes load_lanes(const float* values) {
  Lanes lanes;
  std::memcpy(&lanes, values, sizeof lanes);
  return lanes;
}

/// The least of `values[index] - prices[index]`.
inline float least_difference(const float* values, const float* prices, std::size_t count) {
  Lanes least = load_lanes(values) - load_lanes(prices);
  for (std::size_t index = lane_count; index < count; index += lane_count) {
    const Lanes next = load_lanes(values + index) - load_lanes(prices + index);
    least = next < least ? next : least;
  }
  return std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
}

}  // namespace iabc::pairs
