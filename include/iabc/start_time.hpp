/// @file
/// When real nodes begin.
#pragma once

#include <cstdint>
#include <string_view>

namespace iabc {

/// When real nodes begin.
class StartTime {
 public:
  /// Seconds since 1970, an ISO time, or +SECONDS from the moment when it is used. Throws InputError.
  explicit StartTime(std::string_view text);

  bool is_relative() const { return relative_; }
  /// Since 1970.
  std::uint64_t time_us() const;

 private:
  bool relative_;
  std::uint64_t microseconds_ = 0;
};

}  // namespace iabc
