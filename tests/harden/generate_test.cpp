#include "iabc/generate.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/network/degrees.hpp"
#include "iabc/check.hpp"
#include "iabc/error.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

Recipe recipe_for(const char* family, std::uint64_t nodes) {
  Recipe recipe;
  recipe.family = family;
  recipe.nodes = nodes;
  return recipe;
}

Network generated(const char* family, std::uint64_t nodes, std::optional<std::uint64_t> k = {},
                  std::optional<double> probability = {}) {
  Recipe recipe = recipe_for(family, nodes);
  recipe.k = k;
  recipe.probability = probability;
  return generate(recipe);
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

TEST(Generate, SparsestGraphsHaveTheGreatestRobustnessAndTheFewestEdges) {
  for (std::uint64_t nodes = 2; nodes <= 41; ++nodes) {
    const std::uint64_t r = (nodes + 1) / 2;
    const Network network = generated("sparsest", nodes);
    EXPECT_EQ(network.link_count() / 2,
              nodes == 2 ? 1 : (nodes % 2 == 1 ? 3 * r * (r - 1) / 2 : (r * (3 * r - 2) + 2) / 2))
        << nodes;
    EXPECT_EQ(robustness(network, RobustnessGoal::r_only).r, r);
  }
}

TEST(Generate, EachNodeHearsItsNearest) {
  for (const std::uint64_t k : {0, 1, 7, 199}) {
    const Network network = generated("nearest", 200, k);
    const auto& positions = network.placement().positions;
    for (NodeId node = 0; node < 200; ++node) {
      std::array<double, 2> furthest_heard_and_nearest_unheard{0, 2};
      auto& [heard, unheard] = furthest_heard_and_nearest_unheard;
      for (NodeId other = 0; other < 200; ++other) {
        const double distance =
            std::hypot(positions[node].x - positions[other].x, positions[node].y - positions[other].y);
        if (network.has_link({other, node})) {
          heard = std::max(heard, distance);
        } else if (other != node) {
          unheard = std::min(unheard, distance);
        }
      }
      EXPECT_TRUE(network.in_degree(node) == k && heard <= unheard);
    }
  }
}

TEST(Generate, ASmallWorldMovesSomeOfTheRingsLinks) {
  EXPECT_EQ(generated("small-world", 50, 3, 0).links(), ring(50, 3).links());
  EXPECT_EQ(generated("small-world", 7, 3, 1).link_count(), 42U);
  const Network network = generated("small-world", 1000, 3, 0.2);
  EXPECT_EQ(network.link_count(), 6000U);
  EXPECT_NEAR(
      std::ranges::count_if(ring(1000, 3).links(), [&](Link link) { return !network.has_link(link); }), 1200,
      150);
  EXPECT_THROW(generated("small-world", 6, 3, 0.2), InputError);
  EXPECT_THROW(generated("small-world", 60, 3), InputError);
}

TEST(Generate, PreferentialAttachmentGrowsHubs) {
  const Network network = generated("preferential", 2000, 3);
  EXPECT_EQ(network.link_count(), 2 * (6 + 3 * 1996U));
  EXPECT_EQ(in_degree_extremes(network).least, 3U);
  EXPECT_GT(in_degree_extremes(network).greatest, 60U);
  EXPECT_EQ(generated("preferential", 5, 0).link_count(), 0U);
}

}  // namespace
}  // namespace iabc::testing
