// For work that has no natural place to stop. It is abandoned, by an exception, once its deadline is well
// past.
#pragma once

#include <cstdint>
#include <exception>

#include "core/support/deadline.hpp"

namespace iabc {

struct OutOfTime : std::exception {};

/// Each thread needs a copy of its own.
class Watch {
 public:
  /// Null never passes.
  explicit Watch(const Deadline* deadline = nullptr) : deadline_(deadline) {}

  /// Counts simple steps, and looks at the clock after a few milliseconds' worth. Small jobs always finish.
  void spend(std::uint64_t steps = 1) {
    spent_ += steps;
    if (spent_ >= steps_between_looks) look();
  }
  /// Throws OutOfTime.
  void look() {
    spent_ = 0;
    if (deadline_ != nullptr && deadline_->is_overdue()) throw OutOfTime();
  }

 private:
  static constexpr std::uint64_t steps_between_looks = 1U << 20U;
  const Deadline* deadline_;
  std::uint64_t spent_ = 0;
};

/// The usual order, for a sort that may be abandoned.
inline auto watched(Watch& watch) {
  return [&watch](const auto& first, const auto& second) {
    watch.spend(4);
    return first < second;
  };
}

}  // namespace iabc
