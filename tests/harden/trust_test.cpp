#include "iabc/trust.hpp"

#include <gtest/gtest.h>

#include "tests/support/lasting_splits.hpp"

namespace iabc::testing {
namespace {

/// Of the subsets of so many items that `passes` accepts; infinite if there is none.
double cheapest_subset(const std::vector<double>& costs,
                       const std::function<bool(const std::vector<std::size_t>&)>& passes) {
  double least = HUGE_VAL;
  for (unsigned subset = 0; subset < 1U << costs.size(); ++subset) {
    std::vector<std::size_t> items;
    double cost = 0;
    for (std::size_t item = 0; item < costs.size(); ++item) {
      if ((subset >> item & 1U) == 0) continue;
      items.push_back(item);
      cost += costs[item];
    }
    if (cost < least && passes(items)) least = cost;
  }
  return least;
}

TEST(HardenByTrust, GivesTheKnownAnswers) {
  const auto two_way = [](std::size_t size, std::vector<Link> links) {
    return Network(size, std::move(links), Direction::undirected);
  };
  std::vector<Link> cube;
  cube.reserve(24);
  for (NodeId pair = 0; pair < 24; ++pair) cube.push_back({pair / 3, (pair / 3) ^ (1U << pair % 3)});
  std::vector<Link> wheel = ring(5, 1).links();
  for (NodeId rim = 0; rim < 5; ++rim) wheel.push_back({5, rim});
  std::vector<Link> twins{{0, 4}};
  for (const Link link : clique(4).links()) twins.insert(twins.end(), {link, {link.from + 4, link.to + 4}});
  for (const auto& [network, fewest] :
       {std::pair(two_way(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}}), std::array{3, 3, 3}),
        {ring(6, 1), {4, 4, 4}},
        {two_way(8, cube), {2, 4, 2}},
        {two_way(6, wheel), {1, 1, 0}},
        {two_way(8, twins), {2, 2, 2}}}) {
    const std::array threats{Threat(Model::node, 1), Threat(Model::node, 2), Threat(Model::malicious, 1)};
    for (std::size_t column = 0; column < 3; ++column) {
      const TrustResult result = harden_trust(network, threats.at(column));
      EXPECT_TRUE(result.optimal);
      EXPECT_EQ(result.chosen.size(), fewest.at(column)) << describe(network) << describe(threats.at(column));
    }
  }
}

TEST(HardenByTrust, FindsTheCheapestNodes) {
  Random random(41);
  for (int trial = 0; trial < 250; ++trial) {
    const std::size_t size = 4 + random.below(5);
    const bool moves = trial % 5 == 0;
    const std::vector rounds{
        trial % 7 == 1 ? parallel_network(random, size, size)
                       : random_network(random, size, 0.3 + 0.4 * random.unit(),
                                        trial % 2 == 0 ? Direction::undirected : Direction::directed),
        random_network(random, size, 0.3)};
    if (moves && rounds[0].has_parallel_links()) continue;
    const Threat threat = varied_threat(random, size);
    SCOPED_TRACE(describe(rounds[0]) + describe(threat) + " trial " + std::to_string(trial));
    TrustOptions options{std::vector<NodeCandidate>()};
    std::vector<double> costs;
    for (NodeId node = 0; node < size; ++node) {
      if (random.chance(0.1)) continue;
      costs.push_back(trial % 3 == 0 ? 1 : static_cast<double>(random.below(9)) / 4);
      options.candidates->push_back({node, costs.back()});
    }
    const Snapshots snapshots = snapshots_of(rounds);
    const auto holds = [&](const Threat& trial_threat) {
      return (moves ? std::get<CheckResult>(check_repeating(snapshots, trial_threat, {0, Rule::wmsr}).finding)
                    : check_under(rounds[0], trial_threat))
                 .verdict == Verdict::holds;
    };
    const double least = cheapest_subset(costs, [&](const std::vector<std::size_t>& items) {
      std::vector<NodeId> nodes = threat.trusted();
      for (const std::size_t item : items) nodes.push_back(options.candidates.value()[item].node);
      return holds(threat.trusting(nodes));
    });
    const TrustResult result =
        moves ? harden_trust(snapshots, threat, {}, options) : harden_trust(rounds[0], threat, options);
    ASSERT_EQ(result.verdict, std::isfinite(least) ? Verdict::holds : Verdict::fails);
    if (result.witness) continue;
    ASSERT_TRUE(result.optimal && holds(result.threat));
    ASSERT_EQ(result.cost, least);
  }
}

TEST(HardenOutOfStep, FindsTheCheapestLinks) {
  Random random(42);
  int repaired = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Direction direction = trial % 3 == 0 ? Direction::directed : Direction::undirected;
    const Network network =
        random_network(random, 4 + random.below(4), trial % 3 == 0 ? 0.75 : 0.55, direction);
    const Threat threat = varied_threat(random, network.node_count());
    SCOPED_TRACE(describe(network) + describe(threat));
    std::vector<Link> absent = clique(network.node_count()).links();
    std::erase_if(absent, [&](Link link) {
      return network.has_link(link) || (direction == Direction::undirected && link.from > link.to);
    });
    if (absent.size() > 9) continue;
    const double least =
        cheapest_subset(std::vector<double>(absent.size(), 1), [&](const std::vector<std::size_t>& items) {
          std::vector<Link> added;
          added.reserve(items.size());
          for (const std::size_t item : items) added.push_back(absent[item]);
          return check_under(with_added_links(network, added), threat).verdict == Verdict::holds;
        });
    auto options = under<HardenOptions>(threat);
    options.refine = false;
    const HardenResult result = harden(network, threat.faults(), options);
    ASSERT_EQ(result.verdict, std::isfinite(least) ? Verdict::holds : Verdict::fails);
    if (result.witness) continue;
    ASSERT_TRUE(result.optimal);
    ASSERT_EQ(result.cost, least);
    repaired += least > 0 && !threat.trusted().empty() ? 1 : 0;
  }
  EXPECT_GT(repaired, 10);
}

}  // namespace
}  // namespace iabc::testing
