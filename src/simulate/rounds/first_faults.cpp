// A table stalls when some pairs stay at 1 because each meets its own worst faults. One round with the faults
// in known places lowers some of those, and the loss then spreads to all.
#include "simulate/rounds/pair_runs.hpp"
#include "simulate/rounds/pairs/cases.hpp"

namespace iabc::analysis {
namespace {

constexpr double most_first_placements = 1e6;
constexpr std::uint64_t most_case_rounds = 40;
constexpr double least_case_gain = 1e-6;

/// The round in which the case has gained most for its length, and that gain for a round.
Decay best_ending(const pairs::Setting& setting, std::span<const std::uint32_t> pushes,
                  const Deadline& deadline) {
  Workers alone(1);
  const pairs::Setting first = pairs::with_placed(setting, pushes);
  auto table =
      pairs::Sweep(first, {}, pairs::Shape::any, alone).advance({setting.size(), 1}, true, 1, deadline);
  pairs::Sweep later(setting, {}, pairs::Shape::any, alone);
  Decay best;
  for (std::uint64_t round = 1; table && round <= most_case_rounds; ++round) {
    const double gain = -std::log(std::max<double>(table->greatest(), 1e-30)) / static_cast<double>(round);
    if (gain < best.period_gain) break;
    best = {round - 1, 0, 1, gain};
    table = later.advance(*table, true, 1, deadline);
  }
  return best;
}

}  // namespace

FirstFaults split_on_first_faults(const pairs::Setting& setting, const PairJob& job) {
  if (setting.shared_strikes == 0 || pairs::placement_count(setting) > most_first_placements) return {};
  std::vector<std::vector<std::uint32_t>> cases;
  pairs::for_each_placement(setting,
                            [&](const std::vector<std::uint32_t>& pushes) { cases.push_back(pushes); });
  const Deadline clock;
  Decay weakest{0, 0, 1, HUGE_VAL};
  std::vector<Decay> batch;
  for (std::size_t done = 0; done < cases.size();) {
    batch.resize(std::min<std::size_t>(4 * job.workers.count(), cases.size() - done));
    job.workers.for_each(batch.size(), [&](std::size_t offset) {
      batch[offset] = best_ending(setting, cases[done + offset], job.deadline);
    });
    for (const Decay& ending : batch) {
      weakest.rounds = std::max(weakest.rounds, ending.rounds);
      weakest.period_gain = std::min(weakest.period_gain, ending.period_gain);
    }
    if (weakest.period_gain < least_case_gain) return {};
    done += batch.size();
    const double seconds_each = clock.elapsed_seconds() / static_cast<double>(done);
    // Only a clear miss ends it early, since the first cases say little of the time.
    if (seconds_each * static_cast<double>(cases.size() - done) > 2 * job.deadline.remaining_seconds())
      return {{}, seconds_each * static_cast<double>(cases.size())};
    job.pulse();
  }
  return {job.goal.by_decay(weakest)};
}

}  // namespace iabc::analysis
