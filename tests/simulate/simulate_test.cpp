#include "iabc/simulate.hpp"

#include <gtest/gtest.h>

#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "simulate/runs/run.hpp"
#include "tests/support/every_attack.hpp"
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

TEST(Simulate, GreedyFindsTheWidestRoundUnderBothRules) {
  Random random(52);
  for (int index = 0; index < 1200; ++index) {
    const Network network = random_network(random, 3 + random.below(5), 0.5 + 0.5 * random.unit());
    RunOptions options = attack_with(Attack::greedy, 1 + index % 3);
    const Rule rule = index % 2 == 0 ? Rule::trimmed : Rule::wmsr;
    options.rule = rule;
    options.rounds = 1;
    while (options.inputs.size() < network.node_count())
      options.inputs.push_back(index % 5 < 2 ? static_cast<double>(random.below(3)) : random.unit());
    const EveryAttack attack(network, Model::link, rule, options.faults, {});
    double widest = 0;
    for (const States& states : attack.after_round({options.inputs}))
      widest = std::max(widest, attack.spread(states));
    const RunResult greedy = simulate(network, options);
    EXPECT_NEAR(greedy.spread, widest, 1e-12) << index << " " << describe(network);
    EXPECT_FALSE(greedy.first_excess_round);
  }
}

TEST(Simulate, AMaliciousNodeTellsAllItsListenersTheSame) {
  const auto is_within_model = [](const std::vector<Fault>& faults) {
    RunOptions options = attack_with(Attack::none, 1);
    options.model = Model::malicious;
    options.faulty_nodes = {2};
    options.inputs = {0, 1, 0.5};
    options.rounds = 1;
    options.adversary = [&](const RoundView&, std::vector<Fault>& chosen) { chosen = faults; };
    return !simulate(clique(3), options).first_excess_round;
  };
  EXPECT_TRUE(is_within_model({{{2, 0}, 7.0}, {{2, 1}, 7.0}}));
  EXPECT_TRUE(is_within_model({{{2, 1}, 0.5}}));
  EXPECT_FALSE(is_within_model({{{2, 1}, 7.0}}));
  EXPECT_FALSE(is_within_model({{{2, 0}, 7.0}, {{2, 1}, 8.0}}));
  EXPECT_FALSE(is_within_model({{{2, 0}, NAN}, {{2, 1}, NAN}}));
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

TEST(Simulate, ARoundThatIsGivenUpLeavesTheStatesAsTheyWere) {
  const Network cables(2, std::vector<Link>(20'000, {0, 1}), Direction::undirected, {}, Repeats::keep);
  const std::atomic<bool> cancel{true};
  RunOptions options;
  options.faults = 5000;
  options.inputs = {0, 1};
  options.cancel = &cancel;
  const simulation::Stage stage(cables, options);
  simulation::Run run(stage, options);
  EXPECT_FALSE(run.play_round());
  const RunResult result = std::move(run).finish();
  EXPECT_EQ(result.values, options.inputs);
  EXPECT_TRUE(result.interrupted && result.rounds == 0);
}

TEST(Simulate, AnAdversaryThatHeedsTheStopGivesUpItsRound) {
  std::atomic<bool> cancel{false};
  RunOptions options;
  options.faults = 1;
  options.rounds = 9;
  options.cancel = &cancel;
  options.adversary = [&](const RoundView& view, std::vector<Fault>& /*faults*/) {
    cancel = view.round == 3;
    view.heed_stop();
  };
  const RunResult result = simulate(complete_bipartite(3), options);
  EXPECT_TRUE(result.interrupted);
  EXPECT_EQ(result.rounds, 2U);
}

}  // namespace
}  // namespace iabc::testing
