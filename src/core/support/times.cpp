#include "core/support/times.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <ctime>

#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

/// Takes the parts of a date from its front. After a part is missing, `ok` stays false.
struct DateParts {
  std::string_view rest;
  bool ok = true;

  bool skip(std::string_view marks) {
    const bool found = !rest.empty() && marks.find(rest[0]) != std::string_view::npos;
    rest.remove_prefix(found ? 1 : 0);
    return found;
  }
  bool at_digit() const { return !rest.empty() && is_digit(rest[0]); }

  int number(std::size_t digits, int most) {
    int value = 0;
    for (; digits > 0 && at_digit(); --digits, rest.remove_prefix(1)) value = 10 * value + (rest[0] - '0');
    ok &= digits == 0 && value <= most;
    return value;
  }

  double fraction() {
    double value = 0;
    ok &= at_digit();
    for (double scale = 10; at_digit(); scale *= 10) value += number(1, 9) / scale;
    return value;
  }

  /// Seconds east of Greenwich.
  std::optional<int> zone() {
    rest = trimmed(rest);
    if (is_one_of(rest, {"Z", "z", "UTC"})) {
      rest = "";
      return 0;
    }
    const int sign = rest.starts_with('-') ? -1 : 1;
    if (!skip("+-")) return std::nullopt;
    const int hours = number(2, 23);
    return sign * 60 * (60 * hours + (skip(":") || at_digit() ? number(2, 59) : 0));
  }
};

}  // namespace

std::uint64_t now_us() {
  return std::chrono::duration_cast<std::chrono::microseconds>(
             std::chrono::system_clock::now().time_since_epoch())
      .count();
}

std::uint64_t to_microseconds(double seconds) {
  if (!(seconds >= 0 && seconds < 9e9)) throw InputError("the time is negative or too large");
  return static_cast<std::uint64_t>(std::llround(seconds * 1e6));
}

std::optional<IsoTime> parse_iso_time_as_written(std::string_view text) {
  DateParts parts{text};
  std::tm date{};
  date.tm_year = parts.number(4, 9999) - 1900;
  parts.ok &= parts.skip("-");
  date.tm_mon = parts.number(2, 12) - 1;
  parts.ok &= parts.skip("-");
  date.tm_mday = parts.number(2, 31);
  double fraction = 0;
  const bool has_time_of_day = parts.skip("Tt ");
  if (has_time_of_day) {
    date.tm_hour = parts.number(2, 23);
    parts.ok &= parts.skip(":");
    date.tm_min = parts.number(2, 59);
    if (parts.skip(":")) date.tm_sec = parts.number(2, 60);
    if (parts.skip(".,")) fraction = parts.fraction();
  }
  const std::optional<int> zone = parts.zone();
  const std::chrono::year_month_day day =
      std::chrono::year(date.tm_year + 1900) / (date.tm_mon + 1) / date.tm_mday;
  if (!parts.ok || !parts.rest.empty() || !day.ok()) return std::nullopt;
  return IsoTime{static_cast<double>(::timegm(&date) - zone.value_or(0)) + fraction, has_time_of_day,
                 zone.has_value()};
}

std::string to_string(const IsoTime& time) {
  const double whole = std::floor(time.seconds + 5e-7);
  const std::tm date = fmt::gmtime(static_cast<std::time_t>(whole));
  if (!time.has_time_of_day) return fmt::format("{:%F}", date);
  std::string decimals =
      fmt::format(".{:06}", std::clamp(std::lround((time.seconds - whole) * 1e6), 0L, 999'999L));
  decimals.erase(decimals.find_last_not_of(".0") + 1);
  return fmt::format("{:%FT%T}{}{}", date, decimals, time.has_zone ? "Z" : "");
}

std::optional<double> parse_iso_time(std::string_view text) {
  const std::optional<IsoTime> time = parse_iso_time_as_written(text);
  if (!time || time->has_zone) return time ? std::optional(time->seconds) : std::nullopt;
  const double whole = std::floor(time->seconds);
  std::tm date = fmt::gmtime(static_cast<std::time_t>(whole));
  date.tm_isdst = -1;
  return static_cast<double>(std::mktime(&date)) + (time->seconds - whole);
}

std::string iso_time(std::uint64_t time_us) {
  return fmt::format("{:%FT%T}.{:03}Z", fmt::gmtime(static_cast<std::time_t>(time_us / 1'000'000)),
                     time_us / 1000 % 1000);
}

}  // namespace iabc
