// Times are microseconds since 1970, on the wall clock.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace iabc {

std::uint64_t now_us();

/// Throws InputError for a time that is negative, or too large for the clock.
std::uint64_t to_microseconds(double seconds);
inline double to_seconds(std::uint64_t microseconds) { return static_cast<double>(microseconds) / 1e6; }
/// Negative if `later` is the earlier.
inline double seconds_between(std::uint64_t earlier, std::uint64_t later) {
  return later >= earlier ? to_seconds(later - earlier) : -to_seconds(earlier - later);
}

struct IsoTime {
  /// Since 1970, with UTC for a missing zone.
  double seconds = 0;
  bool has_time_of_day = false;
  bool has_zone = false;
};

/// For times in data, which must mean the same on every machine.
std::optional<IsoTime> parse_iso_time_as_written(std::string_view text);
/// With the parts that it has, and as many decimals as it needs, up to six.
std::string to_string(const IsoTime& time);

/// Seconds since 1970, to the millisecond, of a date that a spreadsheet counts in days from the end of 1899.
inline double spreadsheet_seconds(double days) { return std::round((days - 25'569) * 86'400'000) / 1000; }

/// Seconds since 1970 of an ISO 8601 date or time, such as 2027-01-31T12:00:00.5+01:00. One with no zone is
/// local time.
std::optional<double> parse_iso_time(std::string_view text);
/// Such as 2027-01-31T11:00:00.500Z.
std::string iso_time(std::uint64_t time_us);

}  // namespace iabc
