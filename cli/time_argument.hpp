#pragma once

#include <cmath>
#include <cstdint>

#include "iabc/error.hpp"

namespace iabc::cli {

inline std::uint64_t to_microseconds(double seconds) {
  if (!(seconds >= 0 && seconds < 9e9)) throw InputError("the time is negative or too large");
  return static_cast<std::uint64_t>(std::llround(seconds * 1e6));
}

}  // namespace iabc::cli
