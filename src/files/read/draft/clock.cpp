#include "files/read/draft/clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc::reading {

double Clock::take(Kind kind, double value, bool is_whole) {
  constexpr std::array names{"", "a number", "a date with no zone", "a date with a zone"};
  if (kind_ != Kind::unknown && kind != kind_)
    throw InputError(fmt::format("this time is {}, and an earlier one is {}",
                                 names.at(static_cast<std::size_t>(kind)),
                                 names.at(static_cast<std::size_t>(kind_))));
  kind_ = kind;
  is_whole_ &= is_whole;
  first_ = std::min(first_, value);
  last_ = std::max(last_, value);
  return value;
}

double Clock::read_number(double value) {
  if (!(std::abs(value) < 1e300)) throw InputError("the time is not a finite number");
  // Beyond this, the next whole number is no longer another double.
  return take(Kind::number, value + 0.0, value == std::floor(value) && std::abs(value) < 0x1p52);
}

double Clock::read(std::string_view field) {
  if (const auto date = parse_iso_time_as_written(field))
    return take(date->has_zone ? Kind::zoned_date : Kind::date, date->seconds,
                !date->has_time_of_day && !date->has_zone);
  if (const auto number = parse_number(field)) return read_number(*number);
  throw InputError(field.empty()
                       ? "the time is missing"
                       : "the time is " + quote(field) +
                             ", which is neither a number nor an ISO date such as 2027-01-31T12:00:00");
}

Moment Clock::moment(double value, double step) const {
  if (has_dates()) {
    const bool has_time_of_day = !is_whole_ || std::fmod(step, day_seconds) != 0;
    return {value, to_string(IsoTime{value, has_time_of_day, kind_ == Kind::zoned_date}), true};
  }
  // Three steps of 0.1 should give 0.3.
  if (step > 0 && step > std::abs(value) * 1e-12)
    value = parse_number(fmt::format("{:.15g}", value)).value_or(value);
  return {value, fmt::format("{}", value), false};
}

}  // namespace iabc::reading
