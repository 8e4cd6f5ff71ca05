#pragma once

#include "iabc/error.hpp"
#include "support/times.hpp"
#include "support/words.hpp"

namespace iabc::cli {

/// Seconds since 1970, an ISO time, or +SECONDS from now.
class TimeArgument {
 public:
  explicit TimeArgument(const std::string& word) : relative_(word.starts_with('+')) {
    std::optional<double> seconds = parse_number(word);
    if (!seconds) seconds = parse_iso_time(word);
    if (!seconds)
      throw InputError(quote(word) + " is not a time such as 2027-01-31T12:00:00Z, 1801396800 or +30");
    microseconds_ = to_microseconds(*seconds);
  }

  bool is_relative() const { return relative_; }
  std::uint64_t time_us() const { return microseconds_ + (relative_ ? now_us() : 0); }

 private:
  bool relative_;
  std::uint64_t microseconds_ = 0;
};

}  // namespace iabc::cli
