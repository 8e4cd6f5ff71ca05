#include "iabc/analysis.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "analysis/bounds.hpp"
#include "iabc/error.hpp"
#include "iabc/generate.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

TEST(Rounds, MatchTheReferenceValues) {
  const RoundsResult four = rounds_needed(clique(4), {1, 0.001, 0, 1});
  EXPECT_NEAR(std::pow(10, four.reduced_graphs_log10), 2560, 1e-6);
  EXPECT_EQ(four.beta, 1.0 / 64);
  EXPECT_NEAR(four.paper_log10, 18500.2, 0.05);
  EXPECT_NEAR(std::pow(10, four.propagation_log10), 324, 1e-6);
  EXPECT_EQ(four.proved, 10U);
  EXPECT_EQ(four.worst_seen, 10U);
  const RoundsResult example = rounds_needed(paper_example(), {1, 0.001, 0, 1});
  EXPECT_NEAR(std::pow(10, example.reduced_graphs_log10), 12544, 1e-6);
  EXPECT_NEAR(example.paper_log10, 119367.5, 0.05);
  for (const auto& [size, faults, rate] :
       {std::tuple(6, 1, 0.25), {10, 1, 0.125}, {10, 2, 1.0 / 3}, {6, 2, 1.0}}) {
    EXPECT_NEAR(
        analysis::one_round_rate(clique(size), faults, Deadline()).value_or(analysis::OneRound()).rate, rate,
        1e-12);
  }
}

TEST(Rounds, HandleTheEdges) {
  EXPECT_EQ(rounds_needed(clique(4), {1, 1.0 / 1024, 0, 1}).proved,
            11U);  // The spread must be strictly below.
  EXPECT_EQ(rounds_needed(clique(4), {1, 2, 0, 1}).proved, 0U);
  EXPECT_EQ(rounds_needed(clique(4), {0, 1e-9, 0, 1}).proved, 1U);
  EXPECT_EQ(rounds_needed(clique(4), {2, 0.1, 0, 1}).check.verdict, Verdict::fails);
  EXPECT_THROW(rounds_needed(clique(4), {1, 0.1, 1, 0}), InputError);
}

TEST(Rounds, OneRoundRateIsTheWorstOverAllInputsOfZerosAndOnes) {
  Random random(71);
  for (int index = 0; index < 60; ++index) {
    const Network network = random_network(random, 7, 0.8 + 0.2 * random.unit());
    RunOptions options;
    options.faults = index % 3;
    options.rounds = 1;
    double widest = 0;
    for (unsigned ones = 1; ones < 127; ++ones) {
      options.inputs.clear();
      for (unsigned node = 0; node < 7; ++node) options.inputs.push_back(ones >> node & 1U);
      widest = std::max(widest, simulate(network, options).spread);
    }
    EXPECT_NEAR(
        analysis::one_round_rate(network, options.faults, Deadline()).value_or(analysis::OneRound()).rate,
        widest, 1e-12)
        << describe(network);
  }
}

TEST(Rounds, NoSearchBeatsAProvedBound) {
  int by_envelope = 0;
  Random random(72);
  for (int index = 0; index < 12; ++index) {
    const Network network = random_network(random, 8, 0.72);
    const RoundsResult result = rounds_needed(network, {1, 0.05, 0, 1});
    by_envelope += result.proved_by == "envelope bound" ? 1 : 0;
    EXPECT_LE(result.worst_seen, result.proved.value_or(0)) << describe(network);
  }
  EXPECT_GT(by_envelope, 0);
}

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
