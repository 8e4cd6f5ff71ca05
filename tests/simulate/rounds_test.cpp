#include <gtest/gtest.h>

#include <cmath>

#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "simulate/rounds/bounds.hpp"
#include "simulate/rounds/slow_runs.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

TEST(Rounds, TheSearchForSlowRunsEndsEarlyOnlyWithOneThatIsTooSlow) {
  const auto worst_seen = [](std::uint64_t too_slow) {
    SearchOptions unhurried;
    unhurried.time_limit_seconds = 3600;
    unhurried.threads = 1;
    return analysis::rounds_of_passing(ring(10, 3), {1, 0.01, 0, 1}, unhurried, false, too_slow).worst_seen;
  };
  const std::uint64_t slowest = worst_seen(analysis::never_too_slow);
  EXPECT_EQ(worst_seen(slowest + 1), slowest);
  EXPECT_GE(worst_seen(slowest / 2), slowest / 2);
}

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
  EXPECT_EQ(example.proved, 14U);
  EXPECT_EQ(example.worst_seen, 14U);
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

TEST(Rounds, AllowForRoundingFarFromZero) {
  const RoundsResult result = rounds_needed(clique(5), {1, 1e-6, 5'000'000, 5'001'162});
  EXPECT_EQ(result.proved, 20U);
  EXPECT_EQ(result.worst_seen, 20U);
  EXPECT_EQ(rounds_needed(clique(5), {1, 1e-6, 0, 1162}).proved, 19U);
}

TEST(Rounds, NameTheLeastEpsilonThatWorks) {
  for (const Model model : {Model::link, Model::link_local, Model::node, Model::malicious}) {
    RoundsQuestion question{1, 1e-8, 1.7e9, 1.7e9 + 1, model};
    const RoundsResult fine = rounds_needed(clique(5), question);
    EXPECT_TRUE(fine.epsilon_too_fine && !fine.proved && !fine.suggestion_is_proved());
    question.epsilon = fine.least_epsilon.value_or(1);
    EXPECT_LT(question.epsilon, 1e-5);
    EXPECT_TRUE(rounds_needed(clique(5), question).suggestion_is_proved());
  }
}

TEST(Rounds, SurviveTheEndsOfTheDoubles) {
  for (const auto& [low, high, epsilon] :
       {std::tuple(-1.7e308, 1.7e308, 1e300), {0.0, 1e-310, 1e-320}, {1.0, 1.0, 1e-300}, {0.0, 1.0, 1e-15}}) {
    const RoundsResult result = rounds_needed(paper_example(), {1, epsilon, low, high});
    EXPECT_TRUE(result.proved ? result.worst_seen <= result.proved : result.epsilon_too_fine) << high;
  }
}

TEST(Rounds, TheSlowestRunCanBeRepeated) {
  for (const Model model : {Model::link, Model::link_local, Model::node, Model::malicious}) {
    const RoundsResult result = rounds_needed(ring(9, 3), {1, 0.01, -3, 8, model, 100, 1000});
    const RunResult run = simulate(ring(9, 3), result.slowest);
    EXPECT_TRUE(run.agreed && run.valid() && !run.first_excess_round);
    EXPECT_EQ(run.rounds, result.worst_seen);
  }
}

TEST(Rounds, SkipThePairBoundOnAHugeNetwork) {
  SearchOptions options;
  options.time_limit_seconds = 1;
  const RoundsResult result = rounds_needed(ring(30'000, 1), {0, 0.5}, options);
  EXPECT_EQ(result.pair_note, "the network is too large for a table of pairs");
  EXPECT_FALSE(result.suggestion_is_proved());
}

}  // namespace
}  // namespace iabc::testing
