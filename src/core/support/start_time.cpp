#include "iabc/start_time.hpp"

#include "core/support/times.hpp"
#include "iabc/error.hpp"
#include "iabc/text.hpp"

namespace iabc {

StartTime::StartTime(std::string_view text) : relative_(text.starts_with('+')) {
  std::optional<double> seconds = parse_number(text);
  if (!seconds) seconds = parse_iso_time(text);
  if (!seconds)
    throw InputError(quote(text) + " is not a time such as 2027-01-31T12:00:00Z, 1801396800 or +30");
  microseconds_ = to_microseconds(*seconds);
}

std::uint64_t StartTime::time_us() const { return microseconds_ + (relative_ ? now_us() : 0); }

}  // namespace iabc
