// Whether a fleet still tolerates f, without its dead nodes and silent links.
#pragma once

#include <map>

#include "core/support/deadline.hpp"
#include "iabc/watch.hpp"

namespace iabc::watching {

class StandingNetwork {
 public:
  /// Fills in the period's silent links and verdict. `silent` is as for `OpenPeriod`.
  void judge(const FleetView& view, std::uint32_t miss, const std::vector<std::uint32_t>& silent,
             WatchedPeriod& period);

 private:
  /// Most periods are like an earlier one.
  std::map<std::pair<std::vector<NodeId>, std::vector<std::uint32_t>>,
           std::pair<std::size_t, std::optional<Verdict>>>
      known_;
  Deadline clock_;
  double seconds_spent_ = 0;
};

}  // namespace iabc::watching
