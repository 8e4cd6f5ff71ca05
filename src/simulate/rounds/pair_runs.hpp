// The ways to get a guarantee out of a table of pairs.
#pragma once

#include "simulate/rounds/goal.hpp"
#include "simulate/rounds/pairs/sweep.hpp"

namespace iabc::analysis {

struct PairJob {
  const Goal& goal;
  Workers& workers;
  Deadline deadline;
  /// Called often, from the calling thread.
  std::function<void()> pulse;
};

/// Starts from a table of ones, and goes on until the goal is reached or the rate is known.
Guarantee follow_table(const pairs::Setting& setting, const pairs::Effort& effort, const PairJob& job);

struct FirstFaults {
  Guarantee guarantee;
  /// About how long it would have taken, if it was given up for that reason.
  double seconds_needed = 0;
};

/// Splits into cases by where the first round's faults go, and by nothing else. That is far weaker than a
/// `CaseSplit`, but affordable on larger networks.
FirstFaults split_on_first_faults(const pairs::Setting& setting, const PairJob& job);

/// Splits into cases by which nodes start above the middle, and by where the first rounds' faults go.
class CaseSplit {
 public:
  static bool is_affordable(const pairs::Setting& setting);

  /// Tries to prove that every round gains this much in the long run. Nothing is proved if that fails.
  Guarantee reach(const pairs::Setting& setting, double gain, const PairJob& job);

 private:
  /// For each set of nodes above the middle: the gain that is proved for a round, and the longest case.
  std::vector<Decay> starts_;
};

}  // namespace iabc::analysis
