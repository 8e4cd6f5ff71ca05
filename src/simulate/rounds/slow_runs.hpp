// Plays runs for the search, and keeps the slowest.
#pragma once

#include "core/support/deadline.hpp"
#include "iabc/analysis.hpp"
#include "simulate/runs/run.hpp"

namespace iabc::analysis {

/// A search for slow runs ends soon after it has seen one of `too_slow` rounds. With this it goes on.
inline constexpr std::uint64_t never_too_slow = ~std::uint64_t{0};

struct Slowness {
  /// The spread of a run that is stuck; otherwise 0.
  double stuck_at = 0;
  std::uint64_t rounds = 0;
  /// Tells apart runs of the same length.
  double spread = 0;

  auto operator<=>(const Slowness&) const = default;
};

/// Where a run begins.
struct Start {
  /// True stands for the high end of the range.
  std::vector<bool> ones;
  /// Sorted.
  std::vector<NodeId> faulty_nodes;
  std::vector<NodeId> dead_nodes = {};
};

class SlowRuns {
 public:
  /// Keeps references. Runs are cut off at the deadline, or after `most_rounds`.
  SlowRuns(const Network& network, const RoundsQuestion& question, const Deadline& deadline,
           std::uint64_t most_rounds = 1'000'000);

  /// Under the greedy and the split attack.
  Slowness attack(const Start& start);
  /// Plans again and again, until that no longer pays or `enough` says so.
  void plan(const Start& start, const std::function<bool()>& enough) {
    plan_from(options_for(start), enough);
  }
  /// The same from a run that was slow, perhaps on other links.
  void plan_from(RunOptions options, const std::function<bool()>& enough);

  /// Roughly the values that were received so far, with planning counted as dearer.
  std::uint64_t work() const { return work_; }
  const Slowness& slowest() const { return slowest_; }
  const RunOptions& slowest_options() const { return slowest_options_; }
  void report(RoundsResult& result) const;

 private:
  RunOptions options_for(const Start& start) const;
  Slowness play(const RunOptions& options);

  const Network& network_;
  const RoundsQuestion& question_;
  const Deadline& deadline_;
  std::uint64_t most_rounds_;
  simulation::Stage stage_;
  std::uint64_t work_ = 0;
  Slowness slowest_;
  RunOptions slowest_options_;
};

/// Fills in what the result says of the slowest run. The search takes `seconds`, or less on a small network;
/// it goes on to the deadline only to finish a run.
void find_worst_seen(const Network& network, const RoundsQuestion& question, std::vector<Start> starts,
                     std::uint64_t seed, double seconds, const Deadline& deadline, RoundsResult& result,
                     std::uint64_t too_slow);

/// `rounds_needed` for a network that is known to pass. Without `wants_proof` it leaves out the pair bound.
RoundsResult rounds_of_passing(const Network& network, const RoundsQuestion& question,
                               const SearchOptions& options, bool wants_proof,
                               std::uint64_t too_slow = never_too_slow);

}  // namespace iabc::analysis
