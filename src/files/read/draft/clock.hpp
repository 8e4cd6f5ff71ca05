// The times of one file: all numbers, or all ISO dates.
#pragma once

#include <array>
#include <cmath>

#include "files/text/text.hpp"
#include "iabc/network.hpp"

namespace iabc::reading {

class Clock {
 public:
  /// Take note of a time, and return its value. Their errors name no file.
  double read_number(double value);
  double read(std::string_view field);

  bool is_empty() const { return first_ > last_; }
  double first() const { return first_; }
  double last() const { return last_; }
  bool has_dates() const { return kind_ > Kind::number; }
  /// 1 if all times are whole numbers, a day if all are dates alone, and otherwise 0.
  double tick() const { return is_whole_ ? (has_dates() ? day_seconds : 1) : 0; }

  /// Written as the file writes its times. `step` is 0 unless the time is one of steps of that length.
  Moment moment(double value, double step) const;

  using Packed = std::array<double, 4>;
  Packed packed() const { return {static_cast<double>(kind_), is_whole_ ? 1.0 : 0.0, first_, last_}; }
  void unpack(const Packed& numbers) {
    kind_ = numbers[0] == 3 ? Kind::zoned_date : (numbers[0] == 2 ? Kind::date : Kind::number);
    is_whole_ = numbers[1] != 0;
    first_ = numbers[2];
    last_ = numbers[3];
  }

 private:
  static constexpr double day_seconds = 86'400;
  enum class Kind { unknown, number, date, zoned_date };
  double take(Kind kind, double value, bool is_whole);

  Kind kind_ = Kind::unknown;
  bool is_whole_ = true;
  double first_ = HUGE_VAL;
  double last_ = -HUGE_VAL;
};

}  // namespace iabc::reading
