#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <limits>

namespace iabc {

/// A time limit together with a flag that ends the work early.
class Deadline {
 public:
  /// 0 seconds means no limit.
  explicit Deadline(double seconds = 0, const std::atomic<bool>* cancel = nullptr)
      : limit_seconds_(seconds > 0 ? seconds : std::numeric_limits<double>::infinity()), cancel_(cancel) {}

  double elapsed_seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  /// Always positive, so that it never reads as "no limit".
  double remaining_seconds() const { return std::max(1e-9, limit_seconds_ - elapsed_seconds()); }
  /// What is left, for `SearchOptions::time_limit_seconds`.
  double as_limit() const { return std::isfinite(limit_seconds_) ? remaining_seconds() : 0; }
  /// The same in whole milliseconds, for a limit that the answer repeats.
  double as_stated_limit() const { return std::ceil(1000 * as_limit()) / 1000; }
  bool cancelled() const { return cancel_ != nullptr && cancel_->load(std::memory_order_relaxed); }
  bool passed() const { return cancelled() || elapsed_seconds() >= limit_seconds_; }
  /// For a loop whose steps are too short to look at the clock in each. They count from 1.
  bool passed_at_step(std::size_t step) const { return step % 1024 == 0 && passed(); }
  /// Passed so long ago that even work which is nearly done must be given up.
  bool is_overdue() const { return cancelled() || elapsed_seconds() >= limit_seconds_ + grace_seconds; }
  /// For what makes an answer of the work so far. It passes when this one is overdue.
  Deadline with_grace() const {
    return Deadline(std::max(limit_seconds_ + grace_seconds - elapsed_seconds(), 1e-9), cancel_);
  }
  /// Passes after `seconds`, or with this one.
  Deadline within(double seconds) const { return Deadline(std::min(seconds, remaining_seconds()), cancel_); }

  void heed(const std::atomic<bool>* cancel) { cancel_ = cancel != nullptr ? cancel : cancel_; }

  /// Passes only when cancelled.
  Deadline lifted() const { return Deadline(0, cancel_); }

 private:
  static constexpr double grace_seconds = 0.2;
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
  double limit_seconds_;
  const std::atomic<bool>* cancel_;
};

}  // namespace iabc
