// Plays deployments in simulated time, and prints a tally as JSON. deployments.py runs it.
//   deployments random FIRST_SEED SEEDS PERIODS
//   deployments FOLDER FIRST_SEED SEEDS PERIODS MODEL [LIARS DEAD LOSS BURST DELAY]
// Without the last five, each seed has a climate of its own.
#include <fmt/format.h>

#include "tests/deploy/world/world.hpp"

int main(int count, char** arguments) try {
  using namespace iabc;
  const std::vector<std::string> words(arguments + 1, arguments + count);
  const auto configurations =
      words.at(0) == "random" ? std::vector<runtime::Configuration>() : testing::configurations_in(words[0]);
  const auto climate_of = [&](std::uint64_t seed) {
    const Model model = parse_model(words.at(4));
    if (words.size() == 5) return testing::random_climate(configurations.at(0), model, seed);
    const double burst = std::stod(words.at(8));
    return testing::Climate{model,
                            static_cast<std::uint32_t>(std::stoul(words[5])),
                            static_cast<std::uint32_t>(std::stoul(words[6])),
                            std::stod(words[7]),
                            burst > 0 ? std::optional(burst) : std::nullopt,
                            std::stod(words.at(9))};
  };
  testing::Tally tally;
  const std::uint64_t periods = std::stoull(words.at(3));
  for (std::uint64_t seed = std::stoull(words[1]), end = seed + std::stoull(words[2]); seed < end; ++seed)
    tally += configurations.empty() ? testing::play_random_world(periods, seed)
                                    : testing::play_world(configurations, climate_of(seed), periods, seed);
  fmt::print(
      R"({{"periods":{},"all_settled":{},"all_confirmed":{},"confirmed_results":{},"confirmed_in_a_split":{},"waits":{}}})"
      "\n",
      tally.periods, tally.all_settled, tally.all_confirmed, tally.confirmed_results,
      tally.confirmed_in_a_split, tally.waits);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
