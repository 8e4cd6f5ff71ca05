// Whether splitting into cases could give a count where the cases are too many to list. A split proves
// nothing unless every case gains, so one sampled case that stalls rules it out. Usage: case_samples NETWORK
// F SAMPLES
#include <fmt/format.h>

#include <cmath>

#include "iabc/check.hpp"
#include "iabc/formats.hpp"
#include "pairs/cases.hpp"
#include "pairs/sweep.hpp"
#include "support/random.hpp"

namespace {

using namespace iabc;

constexpr double least_gain = 1e-6;
constexpr int rounds_followed = 20;

/// Half of the cases start from the weakest witness, and the rest at random. `known` nodes get their half.
pairs::Table sampled_start(const Witness& weakest, std::size_t size, std::size_t known, Random& random) {
  std::vector<pairs::Half> halves(size);
  for (pairs::Half& half : halves) half = random.chance(0.5) ? pairs::Half::upper : pairs::Half::lower;
  if (random.chance(0.5)) {
    for (const NodeId node : weakest.left) halves[node] = pairs::Half::upper;
    for (const NodeId node : weakest.right) halves[node] = pairs::Half::lower;
  }
  std::ranges::fill(std::span(halves).subspan(known), pairs::Half::either);
  return pairs::starting_table(halves);
}

/// The best gain for a round at which the case could end. The first `placed_rounds` have known faults.
double gain_of_case(const pairs::Setting& setting, pairs::Table table, int placed_rounds, Random& random) {
  Workers workers(1);
  double best = 0;
  for (int round = 1; round <= rounds_followed; ++round) {
    pairs::Setting now = setting;
    while (round <= placed_rounds && now.shared_strikes > 0)
      pairs::place_fault(now, random.below(2 * setting.size()));
    table = pairs::Sweep(now, {}, pairs::Shape::any, workers).advance(table, true, 1, Deadline()).value();
    const double gain = -std::log(static_cast<double>(table.greatest())) / round;
    if (round > placed_rounds && gain < best) break;
    best = std::max(best, gain);
  }
  return best;
}

}  // namespace

int main(int count, char** words) try {
  if (count != 4) return 2;
  const int samples = std::stoi(words[3]);
  SearchOptions brief;
  brief.time_limit_seconds = 2;
  const Network network = read_network(words[1]).network;
  const pairs::Setting setting = pairs::setting_of(network, Model::link, std::stoul(words[2])).value();
  const Witness weakest = tolerance(network, Model::link, brief).witness;
  const std::size_t size = setting.size();
  for (const std::size_t known : {std::size_t{0}, std::min<std::size_t>(14, size), size}) {
    fmt::print("{:3} nodes' halves known:", known);
    for (const int placed_rounds : {0, 1, 2, 3, 6}) {
      Random random(1);
      double least = HUGE_VAL;
      for (int sample = 0; sample < samples && least > least_gain; ++sample) {
        const pairs::Table start = sampled_start(weakest, size, known, random);
        least = std::min(least, gain_of_case(setting, start, placed_rounds, random));
      }
      fmt::print("  {} placed: {}", placed_rounds,
                 least > least_gain ? fmt::format("{:.0f} rounds", std::log(1000) / least) : "stalls");
    }
    fmt::print("\n");
    std::fflush(stdout);
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
