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
                     int faults) {
  double cheapest = HUGE_VAL;
  for (unsigned chosen = 0; chosen < 1U << candidates.size(); ++chosen) {
    std::vector<Link> links;
    double cost = 0;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      if ((chosen >> index & 1U) == 0) continue;
      links.push_back(candidates[index].link);
      cost += candidates[index].cost;
    }
    if (cost < cheapest && Oracle(with_added_links(network, links)).holds(model, faults)) cheapest = cost;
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

TEST(Harden, BuildsTheSparsestNetworksFromNothing) {
  HardenOptions options;
  options.search.time_limit_seconds = 0;
  EXPECT_EQ(harden(Network(5, {}, Direction::undirected), 1, options).added.size(), 8U);
  EXPECT_EQ(harden(Network(6, {}), 1, options).added.size(), 18U);
  EXPECT_EQ(harden(Network(40, {}, Direction::undirected), 0, options).added.size(), 39U);
  EXPECT_EQ(harden(Network(7, {}), 3, options).verdict, Verdict::fails);
}

Recipe recipe_for(const char* family, std::uint64_t nodes) {
  Recipe recipe;
  recipe.family = family;
  recipe.nodes = nodes;
  return recipe;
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

TEST(Generate, TolerantNetworksPassAndSmallerOnesCannot) {
  for (const Model model : all_models) {
    for (const std::uint32_t faults : {0, 1, 2}) {
      Recipe recipe = recipe_for("tolerant", 1);
      recipe.model = model;
      recipe.faults = faults;
      for (std::uint64_t size = 2; size <= 11; ++size) {
        recipe.nodes = size;
        if (!Oracle(clique(size)).holds(model, static_cast<int>(faults))) {
          EXPECT_THROW(generate(recipe), InputError);
          continue;
        }
        const Network network = generate(recipe);
        EXPECT_TRUE(Oracle(network).holds(model, static_cast<int>(faults)));
        EXPECT_TRUE(model != Model::link || faults == 0 || network.link_count() == size * (2 * faults + 1));
      }
    }
  }
}

TEST(Generate, LargeTolerantNetworksAreProvedFromTheirCore) {
  Recipe recipe = recipe_for("tolerant", 1000);
  recipe.faults = 4;
  recipe.seed = 904;
  EXPECT_EQ(check(generate(recipe), 4).method, "core");
}

TEST(Generate, FamiliesHaveTheirDegreesAndFollowTheSeed) {
  for (const auto& [family, k, degree] : {std::tuple("regular", 5, 5),
                                          {"regular", 15, 15},
                                          {"regular", 0, 0},
                                          {"k-in", 7, 7},
                                          {"ring", 3, 6},
                                          {"hypercube", 4, 4}}) {
    Recipe recipe = recipe_for(family, 16);
    recipe.k = k;
    const Network network = generate(recipe);
    for (NodeId node = 0; node < 16; ++node)
      EXPECT_EQ(network.in_degree(node), static_cast<std::size_t>(degree)) << family;
    EXPECT_EQ(network.links(), generate(recipe).links());
  }
  Recipe recipe = recipe_for("random", 300);
  recipe.probability = 0.1;
  const Network first = generate(recipe);
  EXPECT_NEAR(static_cast<double>(first.link_count()), 8970, 400);
  recipe.seed = 2;
  EXPECT_NE(first.links(), generate(recipe).links());
  EXPECT_EQ(check(generate(recipe_for("hypercube", 32)), 1, Model::node).verdict, Verdict::fails);
}

}  // namespace
}  // namespace iabc::testing
