// For work that has no natural place to stop. It is abandoned, by an exception, once its deadline is well
// past.
#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <vector>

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

/// So many copies of a value. The system can take seconds to supply a few gigabytes.
template <class T>
std::vector<T> filled(std::size_t count, const T& value, Watch watch) {
  constexpr std::size_t batch = 1U << 14U;
  std::vector<T> items;
  items.reserve(count);
  while (items.size() < count) {
    watch.spend(std::min(batch, count - items.size()) * sizeof(T));
    items.resize(std::min(items.size() + batch, count), value);
  }
  return items;
}

/// The usual order, for a sort that may be abandoned.
inline auto watched(Watch& watch) {
  return [&watch](const auto& first, const auto& second) {
    watch.spend(4);
    return first < second;
  };
}

}  // namespace iabc
