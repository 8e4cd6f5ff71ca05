#include "iabc/harden.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "iabc/error.hpp"
#include "iabc/generate.hpp"
#include "network/geometry.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

/// Infinite if no choice works.
double cheapest_cure(const Network& network, const std::vector<Candidate>& candidates, Model model,
                     int faults, int lose = 0) {
  double cheapest = HUGE_VAL;
  for (unsigned chosen = 0; chosen < 1U << candidates.size(); ++chosen) {
    std::vector<Link> links;
    double cost = 0;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      if ((chosen >> index & 1U) == 0) continue;
      links.push_back(candidates[index].link);
      cost += candidates[index].cost;
    }
    if (cost < cheapest && Oracle(with_added_links(network, links)).holds(model, faults, lose))
      cheapest = cost;
  }
  return cheapest;
}

TEST(Harden, FindsAndProvesTheOptimumOnSmallNetworks) {
  Random random(81);
  std::array<int, 2> curable{};
  for (int index = 0; index < 100; ++index) {
    const Network network =
        random_network(random, 6, 0.55, index % 2 == 0 ? Direction::directed : Direction::undirected);
    HardenOptions options;
    options.model = all_models[random.below(4)];
    options.search.time_limit_seconds = 0;
    std::vector<Link> links = clique(6).links();
    std::erase_if(links, [&](Link link) { return network.has_link(link); });
    random.shuffle(links);
    std::vector<Candidate>& candidates = options.candidates.emplace();
    for (const Link link : std::span(links).first(std::min<std::size_t>(links.size(), 9))) {
      candidates.push_back(
          {link, std::array{1.0, static_cast<double>(random.below(5)), 3 * random.unit()}[index % 3]});
    }
    const int faults = index % 7 == 0 ? 0 : 1;
    const double cheapest = cheapest_cure(network, candidates, options.model, faults);
    const HardenResult result = harden(network, faults, options);
    SCOPED_TRACE(index);
    ++curable[result.witness ? 0 : 1];
    if (result.witness) {
      EXPECT_EQ(cheapest, HUGE_VAL);
      links.resize(candidates.size());
      EXPECT_FALSE(find_flaw(with_added_links(network, links), *result.witness, options.model, faults));
      continue;
    }
    EXPECT_NEAR(result.cost, cheapest, 1e-8);
    EXPECT_TRUE(result.optimal &&
                Oracle(with_added_links(network, result.added)).holds(options.model, faults));
  }
  EXPECT_GT(std::min(curable[0], curable[1]), 10);
}

TEST(Harden, FindsTheOptimumWithLossesParallelLinksAndLocalFaults) {
  Random random(172);
  std::array<int, 3> cured{};
  int incurable = 0;
  for (int index = 0; index < 150; ++index) {
    const int kind = index % 3;
    const Direction direction = index % 2 == 0 ? Direction::directed : Direction::undirected;
    const Network network = kind == 0 ? parallel_network(random, 2, 5)
                                      : random_network(random, 6 + random.below(2), 0.65, direction);
    HardenOptions options;
    options.model = kind == 2 ? Model::node_local : all_models[random.below(5)];
    options.lose = kind == 1 || (network.node_count() > 3 && random.chance(0.2)) ? 1 : 0;
    options.search.time_limit_seconds = 0;
    std::vector<Link> links = clique(network.node_count()).links();
    std::erase_if(links, [&](Link link) {
      return (kind > 0 && network.has_link(link)) ||
             (network.direction() == Direction::undirected && link.from > link.to);
    });
    for (int copy = 0; kind == 0 && copy < 2; ++copy)
      std::ranges::copy(std::vector(links), std::back_inserter(links));
    random.shuffle(links);
    links.resize(std::min<std::size_t>(links.size(), 8));
    std::vector<Candidate>& candidates = options.candidates.emplace();
    for (const Link link : links)
      candidates.push_back({link, index % 4 < 2 ? 1 : static_cast<double>(random.below(5))});
    const int faults = index % 7 == 0 ? 0 : 1;
    const int lose = static_cast<int>(options.lose);
    SCOPED_TRACE(index);
    const double cheapest = cheapest_cure(network, candidates, options.model, faults, lose);
    const HardenResult result = harden(network, faults, options);
    ASSERT_EQ(result.verdict, cheapest == HUGE_VAL ? Verdict::fails : Verdict::holds);
    incurable += result.witness ? 1 : 0;
    if (result.witness) continue;
    cured[kind] += result.added.empty() ? 0 : 1;
    EXPECT_EQ(result.cost, cheapest);
    EXPECT_TRUE(result.optimal &&
                Oracle(with_added_links(network, result.added)).holds(options.model, faults, lose));
  }
  EXPECT_GT(std::min(std::ranges::min(cured), incurable), 10);
}

TEST(Harden, DoublesLinksOnlyWhereRepeatsAreKept) {
  HardenOptions options;
  options.search.time_limit_seconds = 0;
  const Network pair(2, {{0, 1}}, Direction::undirected, {}, Repeats::keep);
  EXPECT_EQ(harden(pair, 1, options).added, std::vector<Link>(1, {0, 1}));
  EXPECT_EQ(harden(Network(2, {{0, 1}}, Direction::undirected), 1, options).verdict, Verdict::fails);
  options.model = Model::node;
  EXPECT_EQ(harden(pair, 1, options).verdict, Verdict::fails);
}

TEST(Harden, BuildsTheSparsestNetworksFromNothing) {
  HardenOptions options;
  options.search.time_limit_seconds = 0;
  EXPECT_EQ(harden(Network(5, {}, Direction::undirected), 1, options).added.size(), 8U);
  EXPECT_EQ(harden(Network(6, {}), 1, options).added.size(), 18U);
  EXPECT_EQ(harden(Network(40, {}, Direction::undirected), 0, options).added.size(), 39U);
  EXPECT_EQ(harden(Network(7, {}), 3, options).verdict, Verdict::fails);
}

TEST(Harden, LeastRadiusIsTight) {
  Recipe recipe = recipe_for("geometric", 30);
  recipe.radius = 0;
  const Network nodes = generate(recipe);
  for (const Model model : all_models) {
    const RadiusResult result = least_radius(nodes, 1, model);
    const auto verdict_at = [&](double radius) {
      return check(nodes.with_links(pairs_within(nodes.placement(), radius), Direction::undirected), 1, model)
          .verdict;
    };
    EXPECT_EQ(result.radius, result.lower_bound);
    EXPECT_EQ(verdict_at(result.radius), Verdict::holds);
    EXPECT_EQ(verdict_at(result.radius * (1 - 1e-9)), Verdict::fails);
  }
}

}  // namespace
}  // namespace iabc::testing
