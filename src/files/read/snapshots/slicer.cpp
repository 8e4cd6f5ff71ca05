#include "files/read/snapshots/slicer.hpp"

#include <limits>

namespace iabc::reading {

// A time that is meant to lie on a border may have been rounded to just below it.
double Slicer::step_of(double time) const {
  const double first = timed_->clock.first();
  const double rounding = 2 * std::numeric_limits<double>::epsilon() * (std::abs(time) + std::abs(first));
  return std::floor((time - first + std::min(rounding, step_ / 100)) / step_);
}

std::optional<double> Slicer::next_time() const {
  const Clock& clock = timed_->clock;
  if (made_ == 0) return clock.first();
  const auto steps = static_cast<double>(made_);
  if (step_ > 0)
    return steps <= step_of(clock.last()) ? std::optional(clock.first() + steps * step_) : std::nullopt;
  double next = reader_.front() == nullptr ? HUGE_VAL : start_of(*reader_.front());
  for (const TimedRow& row : rows_) {
    const double over = row.is_interval ? over_at(row) : time_;
    if (over > time_ && (over < clock.last() || clock.tick() > 0)) next = std::min(next, over);
  }
  return next <= clock.last() ? std::optional(next) : std::nullopt;
}

bool Slicer::merges_times() const {
  Period common;
  for (const TimedRow& row : step_ > 0 ? std::span(rows_) : std::span<const TimedRow>()) {
    if (row.kind == TimedRow::Kind::mark) continue;
    if (row.is_interval && over_at(row) <= rows_.back().time && row.time < rows_.back().time) return true;
    common = {std::max(common.start, row.time), std::min(common.end, row.end())};
  }
  return common.start > common.end;
}

bool Slicer::advance() {
  const std::optional<double> next = next_time();
  if (!next) return false;
  time_ = *next;
  std::erase_if(
      rows_, [&](const TimedRow& row) { return !row.is_interval || over_at(row) <= time_ + step_ * 1e-9; });
  for (; reader_.front() != nullptr; reader_.pop()) {
    const TimedRow& row = *reader_.front();
    if (step_ > 0 ? step_of(start_of(row)) > static_cast<double>(made_) : start_of(row) > time_) break;
    rows_.push_back(row);
  }
  ++made_;
  return true;
}

}  // namespace iabc::reading
