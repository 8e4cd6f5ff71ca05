#include "runtime/reading.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/times.hpp"
#include "support/words.hpp"

namespace iabc {

std::string_view to_string(ReadingState state) {
  constexpr std::array names{"fresh", "stale", "constant", "expired", "missing", "garbled"};
  return names.at(static_cast<std::size_t>(state));
}

namespace runtime {

/// There is no earlier period to go by.
constexpr double fresh_seconds_in_a_single_run = 60;

Reading parse_reading(std::string_view line, double age_seconds, bool renewed) {
  if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
  const auto value = parse_number(trimmed(line));
  if (!value || !std::isfinite(*value))
    return {ReadingState::garbled, 0, age_seconds, quote(trimmed(line)) + " is not one finite number"};
  return {renewed ? ReadingState::fresh : ReadingState::stale, *value, age_seconds};
}

std::string judge_reading(const Reading& reading, const Configuration& configuration,
                          std::optional<double> max_age_seconds, NodeResult& result) {
  const Timetable& timetable = configuration.timetable;
  result.reading = reading.state;
  if (reading.state <= ReadingState::stale) {
    result.input_age_seconds = reading.age_seconds;
    const double fresh_seconds = timetable.is_periodic() ? to_seconds(timetable.every_us + timetable.slot_us)
                                                         : fresh_seconds_in_a_single_run;
    if (reading.age_seconds > fresh_seconds) result.reading = ReadingState::stale;
    if (max_age_seconds && reading.age_seconds > *max_age_seconds) result.reading = ReadingState::expired;
  }
  if (result.reading >= ReadingState::expired) {
    return fmt::format(
        "the reading is {} ({}), so this node takes its value from its senders", to_string(result.reading),
        result.reading == ReadingState::expired ? fmt::format("{:.1f} s old", reading.age_seconds)
                                                : reading.cause);
  }
  result.input = reading.value;
  if (const auto& range = configuration.range;
      range && (reading.value < (*range)[0] || reading.value > (*range)[1])) {
    result.out_of_range = true;
    return fmt::format(
        "the input {} is outside the range {} to {} that the rounds were planned for, so they may not be "
        "enough",
        reading.value, (*range)[0], (*range)[1]);
  }
  if (result.reading != ReadingState::stale) return "";
  return fmt::format("the reading is stale ({:.1f} s old), and this node uses it all the same",
                     reading.age_seconds);
}

}  // namespace runtime
}  // namespace iabc
