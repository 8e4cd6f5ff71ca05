#include <algorithm>

#include "iabc/error.hpp"
#include "simulation/run.hpp"
#include "support/words.hpp"

namespace iabc {

std::vector<Trial> run_trials(const Network& network, const RunOptions& options, std::uint64_t count) {
  if (count > max_trials) throw InputError("more than the limit of " + counted(max_trials, "trial"));
  const simulation::Stage stage(network, options);
  Workers workers(options.threads);
  const std::size_t shares = std::min<std::size_t>(count, std::size_t{64} * workers.count());
  std::vector<std::vector<Trial>> finished(shares);
  workers.for_each(shares, [&](std::size_t share) {
    RunOptions single = options;
    single.threads = 1;
    single.on_round = nullptr;
    for (std::uint64_t index = count * share / shares; index < count * (share + 1) / shares; ++index) {
      single.seed = options.seed + index;
      const RunResult result = simulation::run_to_end(stage, single);
      if (result.interrupted) return;
      finished[share].push_back({single.seed, result.rounds, result.agreed, result.valid(), result.spread});
    }
  });
  std::vector<Trial> trials;
  for (const auto& share : finished) trials.insert(trials.end(), share.begin(), share.end());
  return trials;
}

}  // namespace iabc
