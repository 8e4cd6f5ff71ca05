// Sums up the snapshots' levels as they come.
#pragma once

#include "iabc/timeline.hpp"

namespace iabc::moving {

/// Leaves them in the order of time.
void keep_longest(std::vector<Outage>& outages, std::size_t count);

class Tally {
 public:
  /// Keeps a reference to the timeline, whose inquiry must be set.
  Tally(Timeline& timeline, const Snapshots& snapshots);

  /// True if no snapshot so far was this weak.
  bool add(const Moment& time, Level level);
  void finish();

 private:
  void paint_until(double time);
  void close_outage();

  Timeline& timeline_;
  std::optional<Outage> open_;
  /// The latest snapshot's, which lasts until the next.
  Level latest_;
};

}  // namespace iabc::moving
