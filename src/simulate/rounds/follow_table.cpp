#include "simulate/rounds/pair_runs.hpp"

namespace iabc::analysis {
namespace {

/// Entries are kept above this share of the greatest. Smaller ones would be mostly rounding, and their
/// ratios would hide the rate.
constexpr float least_share = 0x1p-20F;
/// Well above the least float.
constexpr float least_bound = 1e-25F;
/// A table that falls so slowly has stalled.
constexpr double hopeless_rounds = 1e7;

}  // namespace

Guarantee follow_table(const pairs::Setting& setting, const pairs::Effort& effort, const PairJob& job) {
  const double wanted = std::max(job.goal.gain(), 1.0);
  // A greater effort gains more than the last digits of a lesser one.
  const double close_enough = effort.most_strikes > 0 ? 1.002 : (effort.exact ? 1.01 : 1.05);
  const double followed_to_the_end = effort.most_strikes > 0 ? 500 : 100;
  pairs::Sweep sweep(setting, effort, pairs::Shape::symmetric, job.workers);
  pairs::Table table(setting.size(), 1);
  // Plans change in some rounds only, so the ratio over several is often the better.
  pairs::Table snapshot = table;
  std::uint64_t snapshot_round = 0;
  std::uint64_t next_replan = 1;
  double shrinkage = 1;
  Guarantee best;
  Decay fastest;
  for (std::uint64_t round = 1;; ++round) {
    const bool replan = round >= next_replan;
    if (replan) next_replan = round + 1 + (effort.exact ? round / 3 : round);
    auto after = sweep.advance(table, replan, shrinkage, job.deadline);
    if (!after) break;
    after->confine(after->greatest() * least_share, table);
    const float greatest = after->greatest();
    const double gain = -std::log(static_cast<double>(greatest));
    best.strengthen(job.goal.by_repeating(round, gain));
    shrinkage = std::min(after->share_of(table), 1.0);
    for (const Decay& decay :
         {Decay{round, gain, 1, -std::log(shrinkage)},
          Decay{round, gain, round - snapshot_round, -std::log(after->share_of(snapshot))}}) {
      if (decay.rounds_to(wanted) < fastest.rounds_to(wanted)) fastest = decay;
    }
    // The slowest entry cannot fall faster than the total in the long run.
    const double hope = Decay{round, gain, 1, std::log(table.total() / after->total())}.rounds_to(wanted);
    table = std::move(*after);
    job.pulse();
    if (best.rounds.value_or(round + 1) <= round || gain > wanted + 3 || greatest < least_bound) break;
    if (hope > hopeless_rounds ||
        (hope > followed_to_the_end && fastest.rounds_to(wanted) < close_enough * hope)) {
      if (replan) break;
      next_replan = round;
    }
    if (round - snapshot_round >= std::max<std::uint64_t>(round / 4, 4)) {
      snapshot = table;
      snapshot_round = round;
    }
  }
  best.strengthen(job.goal.by_decay(fastest));
  return best;
}

}  // namespace iabc::analysis
