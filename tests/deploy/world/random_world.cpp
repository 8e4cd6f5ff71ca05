#include "core/support/random.hpp"
#include "core/threat/requirements.hpp"
#include "deploy/plan/deployment.hpp"
#include "iabc/check.hpp"
#include "iabc/generate.hpp"
#include "iabc/simulate.hpp"
#include "tests/deploy/world/world.hpp"

namespace iabc::testing {
namespace {

/// Two dense halves with fewer links between them, since such a network comes nearest to splitting.
Network two_halves(Random& random, std::size_t size, bool has_parallel_links) {
  const double within = 0.7 + 0.4 * random.unit();
  const double between = random.unit();
  std::vector<Link> links;
  for (NodeId from = 0; from < size; ++from) {
    for (NodeId to = 0; to < size; ++to) {
      const double chance = (2 * from < size) == (2 * to < size) ? within : between;
      for (int copy = has_parallel_links ? 0 : 1; copy < 2; ++copy) {
        if (from != to && random.chance(chance)) links.push_back({from, to});
      }
    }
  }
  return {
      size, std::move(links), Direction::directed, {}, has_parallel_links ? Repeats::keep : Repeats::merge};
}

std::pair<Network, Threat> passing_pair(Random& random) {
  SearchOptions one_thread;
  one_thread.threads = 1;
  while (true) {
    const Threat threat(
        {.model = std::array{Model::link, Model::link_local, Model::node, Model::node}.at(random.below(4)),
         .faults = random.chance(0.1) ? 0U : (random.chance(0.9) ? 1U : 2U),
         .lose = random.chance(0.4) ? 1U : 0U,
         .miss = random.chance(0.3) ? 1U : 0U});
    // One threat gets many networks, so that the easy threats do not crowd out the others.
    for (int attempt = 0; attempt < 20; ++attempt) {
      const Network network =
          two_halves(random, 3 + random.below(8), !has_faulty_nodes(threat.model()) && random.chance(0.2));
      if (check_under(network, threat, one_thread).verdict == Verdict::holds) return {network, threat};
    }
  }
}

}  // namespace

Climate random_climate(const runtime::Configuration& configuration, Model model, std::uint64_t seed) {
  Random random(seed, 12);
  const auto perhaps = [&](double most) { return random.chance(0.5) ? most * random.unit() : 0; };
  Climate climate{model, random.chance(0.8) ? configuration.faults : 0,
                  random.chance(0.5) ? configuration.allowances.lose : 0, perhaps(0.6)};
  if (random.chance(0.3)) climate.burst = 2 + 6 * random.unit();
  climate.delay_slots = perhaps(4);
  climate.offset_slots = perhaps(2);
  climate.drift = perhaps(1e-3);
  climate.duplicates = perhaps(0.1);
  climate.bad_readings = perhaps(0.1);
  climate.partitions = perhaps(0.6);
  climate.clock_steps = perhaps(0.2);
  climate.restarts = perhaps(0.4);
  return climate;
}

Tally play_random_world(std::uint64_t periods, std::uint64_t seed) {
  Random random(seed, 13);
  const auto [network, threat] = passing_pair(random);
  const auto nodes = static_cast<std::uint32_t>(network.node_count());
  const auto below = [&](std::uint32_t bound) { return static_cast<std::uint32_t>(random.below(bound)); };
  // Often too few rounds, so that nodes end near epsilon apart.
  runtime::Timetable timetable{1'800'000'000'000'000, 100'000, 1 + below(30), nodes + below(2 * nodes)};
  timetable.every_us = (timetable.slots() + (random.chance(0.5) ? 0 : below(10))) * timetable.slot_us;
  runtime::DeploymentPlan plan{threat.faults(),
                               default_rule_under(network, threat),
                               timetable,
                               true,
                               std::vector(nodes, std::vector<runtime::Address>{{"host", 1}}),
                               std::exp(-4 * random.unit()),
                               {{0, 1}},
                               random.chance(0.2) ? 2U : 1U,
                               {below(9), threat.miss(), threat.lose(), nodes, random.chance(0.5)}};
  if (!network.has_parallel_links() && random.chance(0.3)) plan.frame_limit = 36 + below(60);
  const std::vector<runtime::Configuration> configurations = runtime::configure(network, plan);
  return play_world(configurations, random_climate(configurations[0], threat.model(), seed), periods, seed);
}

}  // namespace iabc::testing
