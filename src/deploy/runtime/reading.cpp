#include "deploy/runtime/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/times.hpp"
#include "core/support/words.hpp"

namespace iabc {

std::string_view to_string(ReadingState state) {
  constexpr std::array names{"fresh", "stale", "constant", "expired", "missing", "garbled"};
  return names.at(static_cast<std::size_t>(state));
}

namespace runtime {

/// There is no earlier period to go by.
constexpr double fresh_seconds_in_a_single_run = 60;

std::string expected_numbers(const Configuration& configuration) {
  return configuration.dimensions == 1 ? "one finite number"
                                       : counted(configuration.dimensions, "finite number");
}

Reading parse_reading(std::string_view line, double age_seconds, bool renewed) {
  if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
  return {renewed ? ReadingState::fresh : ReadingState::stale, parse_coordinates(line), age_seconds,
          quote(trimmed(line))};
}

std::string judge_reading(Reading reading, const Configuration& configuration,
                          std::optional<double> max_age_seconds, NodeResult& result) {
  const Timetable& timetable = configuration.timetable;
  if (reading.state < ReadingState::expired && reading.value.size() != configuration.dimensions) {
    reading.state = ReadingState::garbled;
    reading.cause += " is not " + expected_numbers(configuration);
  }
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
  for (const double value : reading.value) {
    const auto& range = configuration.range;
    if (!range || (value >= (*range)[0] && value <= (*range)[1])) continue;
    result.out_of_range = true;
    if (configuration.allowances.follows_out_of_range) {
      result.input.clear();
      return fmt::format(
          "the reading {} is outside the range {} to {}, so this node takes its value from its senders",
          value, (*range)[0], (*range)[1]);
    }
    return fmt::format(
        "the input {} is outside the range {} to {} that the rounds were planned for, so they may not be "
        "enough",
        value, (*range)[0], (*range)[1]);
  }
  if (result.reading != ReadingState::stale) return "";
  return fmt::format("the reading is stale ({:.1f} s old), and this node uses it all the same",
                     reading.age_seconds);
}

}  // namespace runtime
}  // namespace iabc

iabc::NodeValue iabc::parse_coordinates(std::string_view text) {
  text = trimmed(text);
  if ((text.starts_with('[') && text.ends_with(']')) || (text.starts_with('(') && text.ends_with(')')))
    text = trimmed(text.substr(1, text.size() - 2));
  // With both kinds at once, a comma could be a decimal one.
  const char* const separators = text.find(',') != std::string_view::npos ? "," : " \t";
  NodeValue coordinates;
  for (std::size_t end = 0; end != std::string_view::npos; text = trimmed(text.substr(end + 1))) {
    end = text.find_first_of(separators);
    const auto value = parse_number(trimmed(text.substr(0, end)));
    if (!value || !std::isfinite(*value)) return {};
    coordinates.push_back(*value);
  }
  return coordinates;
}
