#include "iabc/simulate.hpp"

#include <gtest/gtest.h>

#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

RunOptions attack_with(Attack attack, std::uint32_t faults) {
  RunOptions options;
  options.attack = attack;
  options.faults = faults;
  return options;
}

// Read literally, the paper's algorithm trims the own value too, and these sides swap for ever.
TEST(Simulate, CompleteBipartiteNetworkAgrees) {
  for (const Attack attack : {Attack::none, Attack::greedy}) {
    RunOptions options = attack_with(attack, 1);
    options.inputs = {0, 0, 0, 1, 1, 1};
    const RunResult result = simulate(complete_bipartite(3), options);
    EXPECT_TRUE(result.agreed && result.valid());
  }
}

void expect_theorem_one(const Network& network, Model model, std::uint32_t faults, int& passing) {
  SCOPED_TRACE(describe(network) + " " + std::string(to_string(model)));
  RunOptions options = attack_with(Attack::split, faults);
  options.model = model;
  options.split = weakest_split(network, faults, model);
  if (!Oracle(network).holds(model, static_cast<int>(faults))) {
    options.rounds = 12;
    const RunResult result = simulate(network, options);
    EXPECT_TRUE(result.spread == 1 && result.valid() && !result.first_excess_round);
    return;
  }
  ++passing;
  for (const Attack attack :
       {Attack::none, Attack::drop, Attack::random, Attack::extreme, Attack::greedy, Attack::split}) {
    if (model == Model::malicious && attack == Attack::drop) continue;
    options.attack = attack;
    const RunResult result = simulate(network, options);
    EXPECT_TRUE(result.agreed && result.valid() && !result.first_excess_round) << to_string(attack);
  }
}

TEST(Simulate, NetworksAgreeExactlyWhenTheyPass) {
  int passing = 0;
  const auto both_levels = [&](const Network& network) {
    for (const std::uint32_t faults : {0, 1}) expect_theorem_one(network, Model::link, faults, passing);
  };
  for (const std::size_t size : {2, 3, 4}) for_each_network(size, Direction::directed, both_levels);
  for_each_network(5, Direction::undirected, both_levels);
  passing = 0;
  Random random(51);
  for (int index = 0; index < 200; ++index) {
    const Network network = varied_network(random, 5, 9);
    for (const Model model : all_models) expect_theorem_one(network, model, 1 + index % 2, passing);
  }
  EXPECT_GT(passing, 100);
}

TEST(Simulate, SilenceIsOutsideTheMaliciousModel) {
  RunOptions options = attack_with(Attack::drop, 2);
  options.model = Model::malicious;
  options.rounds = 50;
  const RunResult result = simulate(clique(6), options);
  EXPECT_EQ(check(clique(6), 2, Model::malicious).verdict, Verdict::holds);
  EXPECT_FALSE(result.agreed);
  EXPECT_EQ(result.first_excess_round, 1U);
}

TEST(Simulate, GreedyFindsTheWidestRound) {
  Random random(52);
  for (int index = 0; index < 40; ++index) {
    const Network network = random_network(random, 7, 0.9);
    RunOptions options = attack_with(Attack::greedy, 2);
    options.rounds = 1;
    options.seed = index;
    const RunResult greedy = simulate(network, options);
    EXPECT_EQ(greedy.total_faults, 2U);
    const std::vector<Link> links = network.links();
    double widest = 0;
    for (std::size_t first = 0; first < 2 * links.size(); ++first) {
      for (std::size_t second = first / 2 * 2 + 2; second < 2 * links.size(); ++second) {
        const auto lie = [&](std::size_t choice) {
          return ScriptedFault{1, {links[choice / 2], choice % 2 == 0 ? -9.0 : 9.0}};
        };
        options.adversary = scripted_adversary({lie(first), lie(second)});
        widest = std::max(widest, simulate(network, options).spread);
      }
    }
    EXPECT_NEAR(greedy.spread, widest, 1e-12) << describe(network);
  }
}

TEST(Simulate, OneLinkDragsPlainAveragingOutOfRange) {
  RunOptions options = attack_with(Attack::greedy, 1);
  options.rule = Rule::average;
  options.rounds = 5;
  EXPECT_EQ(simulate(clique(6), options).violation.value_or(Violation{}).round, 1U);
}

TEST(Simulate, ExcessFaultsAreReportedAndDropsStayValid) {
  RunOptions options = attack_with(Attack::greedy, 1);
  options.actual_faults = 3;
  options.rounds = 20;
  const RunResult lied_to = simulate(clique(6), options);
  EXPECT_EQ(lied_to.first_excess_round, 1U);
  EXPECT_FALSE(lied_to.valid());
  options.attack = Attack::drop;
  options.actual_faults = 25;
  EXPECT_TRUE(simulate(clique(6), options).valid());
}

TEST(Simulate, AnAdversaryMustNameRealLinksOnce) {
  RunOptions options = attack_with(Attack::none, 2);
  for (const std::vector<Fault>& faults :
       std::vector<std::vector<Fault>>{{{{4, 0}, 1.0}}, {{{0, 1}, 1.0}, {{0, 1}, 2.0}}, {{{0, 9}, 1.0}}}) {
    options.adversary = [&](const RoundView&, std::vector<Fault>& chosen) { chosen = faults; };
    EXPECT_THROW(simulate(paper_example(), options), InputError);
  }
}

TEST(Simulate, TrialsAreSingleRunsWhateverTheThreadCount) {
  RunOptions options = attack_with(Attack::random, 2);
  for (const unsigned threads : {1, 2}) {
    options.threads = threads;
    const std::vector<Trial> trials = run_trials(ring(15, 4), options, 150);
    ASSERT_EQ(trials.size(), 150U);
    for (std::size_t index = 0; index < trials.size(); index += 7) {
      RunOptions single = options;
      single.seed = options.seed + index;
      EXPECT_EQ(trials[index].spread, simulate(ring(15, 4), single).spread);
    }
  }
}

}  // namespace
}  // namespace iabc::testing
