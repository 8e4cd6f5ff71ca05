// Cuts timed rows into snapshots.
#pragma once

#include "files/read/draft/timed_rows.hpp"

namespace iabc::reading {

/// With a step, there is a snapshot for each step from the first time to the last, with all that is there at
/// any time in it. Without, there is one for each time at which a row starts, or an interval is over.
class Slicer {
 public:
  /// Keeps a reference. `step` is 0 for none.
  Slicer(const TimedRows& timed, double step) : timed_(&timed), step_(step), reader_(timed.spool.read()) {}

  /// False after the last snapshot.
  bool advance();
  double time() const { return time_; }
  /// Nothing at the last snapshot.
  std::optional<double> next_time() const;
  /// In the order of their times.
  const std::vector<TimedRow>& rows() const { return rows_; }
  /// Whether there is no one time at which all those rows hold.
  bool merges_times() const;

  /// How many steps lie before the one that holds this time.
  double step_of(double time) const;

 private:
  double start_of(const TimedRow& row) const { return std::max(row.time, timed_->clock.first()); }
  /// The first time at which an interval is over.
  double over_at(const TimedRow& row) const { return row.end() + timed_->clock.tick(); }

  const TimedRows* timed_;
  double step_;
  Spool<TimedRow>::Reader reader_;
  std::uint64_t made_ = 0;
  double time_ = 0;
  std::vector<TimedRow> rows_;
};

}  // namespace iabc::reading
