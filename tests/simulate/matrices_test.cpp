#include <gtest/gtest.h>

#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "iabc/generate.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

TEST(Matrices, SatisfyLemmasFiveSixAndSeven) {
  Random random(73);
  for (int index = 0; index < 120; ++index) {
    RunOptions options;
    options.faults = index % 4;
    options.attack = static_cast<Attack>(index % 5);
    options.rounds = 6;
    options.seed = index;
    Recipe recipe;
    recipe.family = "tolerant";
    recipe.nodes = 9;
    recipe.faults = options.faults;
    const Network network = index % 3 == 0 ? clique(9) : generate(recipe);
    for (int node = 0; node < 9 && index % 2 == 0; ++node)
      options.inputs.push_back(static_cast<double>(random.below(2)));  // Ties.
    double lambdas = 1;
    for (const TransitionStep& step : transition_matrices(network, options).steps) {
      EXPECT_TRUE(step.row_stochastic && step.reproduces_states && step.at_least_beta) << index;
      EXPECT_LE(step.delta, (lambdas *= step.lambda) + 1e-12);
      for (std::size_t column = 0; column < 9; ++column) {
        const auto least =
            std::ranges::min(step.matrix, {}, [&](const auto& row) { return row[column]; })[column];
        EXPECT_LE(step.lambda, 1 - least + 1e-12);
      }
    }
  }
}

TEST(Matrices, SayWhenTheLemmaDoesNotApply) {
  RunOptions options;
  options.faults = 1;
  options.rounds = 1;
  EXPECT_FALSE(transition_matrices(clique(3), options).steps[0].at_least_beta);
  EXPECT_THROW(transition_matrices(ring(501, 3), options), InputError);
  options.adversary = scripted_adversary({{1, {{1, 0}, 9.0}}, {1, {{2, 0}, 9.0}}});
  EXPECT_THROW(transition_matrices(clique(4), options), InputError);
}

}  // namespace
}  // namespace iabc::testing
