#include <algorithm>
#include <map>

#include "iabc/simulate.hpp"

namespace iabc {

TrialSummary::TrialSummary(const std::vector<Trial>& trials) : count(trials.size()) {
  if (trials.empty()) return;
  worst = *std::ranges::max_element(trials, {}, [](const Trial& trial) {
    return std::tuple(!trial.valid, !trial.agreed, trial.rounds, trial.spread);
  });
  std::map<std::uint64_t, std::size_t> by_rounds;
  std::map<std::uint64_t, std::size_t> agreed_by_rounds;
  std::uint64_t total = 0;
  for (const Trial& trial : trials) {
    agreed += trial.agreed ? 1 : 0;
    valid += trial.valid ? 1 : 0;
    total += trial.rounds;
    mean_variance += trial.variance / static_cast<double>(count);
    mean_squared_distance += trial.squared_distance / static_cast<double>(count);
    most_hull_distance = std::max(most_hull_distance, trial.hull_distance);
    ++by_rounds[trial.rounds];
    if (trial.agreed) ++agreed_by_rounds[trial.rounds];
  }
  mean_rounds = static_cast<double>(total) / static_cast<double>(count);
  histogram.assign(by_rounds.begin(), by_rounds.end());
  std::size_t so_far = 0;
  for (const auto& [rounds, more] : agreed_by_rounds)
    agreed_within.emplace_back(rounds, static_cast<double>(so_far += more) / static_cast<double>(count));
}

std::uint64_t TrialSummary::rounds_at(double quantile) const {
  std::size_t seen = 0;
  for (const auto& [rounds, trials] : histogram) {
    seen += trials;
    if (static_cast<double>(seen) >= quantile * static_cast<double>(count)) return rounds;
  }
  return 0;
}

}  // namespace iabc
