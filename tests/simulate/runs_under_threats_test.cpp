// Runs with parallel links, dead nodes, local Byzantine nodes and leaders.
#include <gtest/gtest.h>

#include "core/threat/requirements.hpp"
#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

constexpr std::array every_attack{Attack::drop, Attack::random, Attack::extreme, Attack::greedy,
                                  Attack::split};

RunOptions options_for(Model model, std::uint32_t faults, std::uint64_t seed) {
  RunOptions options;
  options.model = model;
  options.faults = faults;
  options.seed = seed;
  options.epsilon = 1e-3;
  options.threads = 1;
  return options;
}

void expect_held_apart(const Network& network, RunOptions options) {
  options.attack = Attack::split;
  options.rounds = 30;
  const RunResult result = simulate(network, options);
  EXPECT_EQ(result.leader_gap.value_or(result.spread), 1);
  EXPECT_FALSE(result.reached_goal());
  EXPECT_TRUE(result.valid() && !result.first_excess_round);
}

void expect_success(const Network& network, RunOptions options) {
  for (const Attack attack : every_attack) {
    if (attack == Attack::drop && options.model == Model::malicious)
      continue;  // Silence is not one lie to all.
    options.attack = attack;
    const RunResult result = simulate(network, options);
    EXPECT_TRUE(result.reached_goal() && result.valid() && !result.first_excess_round) << to_string(attack);
  }
}

TEST(FurtherRuns, SplitHoldsEveryFailingNetworkApartAndPassingOnesAgree) {
  Random random(173);
  std::array<std::array<int, 2>, 3> seen{};
  for (int index = 0; index < 600; ++index) {
    const int kind = index % 3;
    const Network network = kind == 0 ? parallel_network(random, 2, 7) : varied_network(random, 5, 9);
    const std::uint32_t lose = kind == 1 || (network.node_count() > 3 && random.chance(0.2)) ? 1 : 0;
    RunOptions options = options_for(kind == 2 ? Model::node_local : all_models[random.below(5)],
                                     random.chance(0.8) ? 1 : 2 * random.below(2), index);
    SCOPED_TRACE(describe(network) + " " + std::string(to_string(options.model)) + " case " +
                 std::to_string(index));
    options.split = weakest_split_for(network, options, lose);
    const bool holds =
        Oracle(network).holds(options.model, static_cast<int>(options.faults), static_cast<int>(lose));
    ++seen[kind][holds ? 1 : 0];
    if (!holds) {
      expect_held_apart(network, options);
      continue;
    }
    if (lose > 0 && options.split->lost_nodes.empty())
      options.deaths = {{static_cast<NodeId>(random.below(network.node_count())), 1 + random.below(4)}};
    expect_success(network, options);
  }
  for (const auto& counts : seen) EXPECT_GT(std::ranges::min(counts), 25);
}

TEST(FurtherRuns, FollowersReachTheLeadersExactlyIfTheNetworkIsStronglyRobust) {
  Random random(174);
  std::array<int, 2> seen{};
  for (int index = 0; index < 200; ++index) {
    const Network network = (index % 3 == 0 ? parallel_network : varied_network)(random, 6, 9);
    RunOptions options = options_for(Model::link_local, index % 5 == 0 ? 0 : 1, index);
    const unsigned leaders = (1U << (3 + random.below(3))) - 1;
    for (NodeId node = 0; (leaders >> node) != 0; ++node) options.leaders.push_back(node);
    SCOPED_TRACE(describe(network) + " case " + std::to_string(index));
    options.split = weakest_split_for(network, options);
    const bool holds = Oracle(network).strongly_robust(leaders, 2 * static_cast<int>(options.faults) + 1);
    ++seen[holds ? 1 : 0];
    if (!holds) {
      expect_held_apart(network, options);
      continue;
    }
    expect_success(network, options);
    options.model = model_for_leaders(network);
    options.split = weakest_split_for(network, options);
    expect_success(network, options);
  }
  EXPECT_GT(std::ranges::min(seen), 30);
}

TEST(FurtherRuns, LeadersAndTheDeadKeepTheirStates) {
  RunOptions options = options_for(Model::link, 0, 1);
  options.inputs = {0, 4, 8, 12};
  options.leaders = {0};
  options.deaths = {{3, 2}};
  options.rounds = 2;
  // All but the leader move to 6. Then silence counts as the own value.
  const RunResult result = simulate(clique(4), options);
  EXPECT_EQ(result.values, (std::vector<double>{0, 4.5, 4.5, 6}));
  EXPECT_EQ(result.dead_nodes, std::vector<NodeId>{3});
  EXPECT_EQ(result.leader_gap, 4.5);
  options.deaths = {{0, 5}};
  EXPECT_THROW(simulate(clique(4), options), InputError);
}

TEST(FurtherRuns, TwoLinksEachWayNeedTheOtherRule) {
  const Network pair(2, {{0, 1}, {0, 1}}, Direction::undirected, {}, Repeats::keep);
  ASSERT_EQ(check(pair, 1).verdict, Verdict::holds);
  RunOptions options = options_for(Model::link, 1, 1);
  EXPECT_TRUE(simulate(pair, options).agreed);
  options.rule = Rule::trimmed;
  options.attack = Attack::none;
  options.inputs = {0, 1};
  EXPECT_EQ(simulate(pair, options).values, options.inputs);
}

TEST(FurtherRuns, NoRunOutlastsTheProvedCount) {
  Random random(175);
  int proved = 0;
  for (int index = 0; index < 400 && proved < 24; ++index) {
    const Network network = (index % 2 == 0 ? parallel_network : varied_network)(random, 4, 7);
    RoundsQuestion question{1, 0.01, 0, 1, all_models[random.below(5)], 100, 2000};
    question.lose = index % 4 == 0 ? 0 : 1;
    const RoundsResult advice = rounds_needed(network, question);
    if (!advice.proved || advice.proved > 2000U) continue;
    ++proved;
    SCOPED_TRACE(describe(network) + " case " + std::to_string(index));
    EXPECT_LE(advice.worst_seen, advice.proved);
    EXPECT_EQ(simulate(network, advice.slowest).rounds, advice.worst_seen);
    for (int trial = 0; trial < 30; ++trial) {
      RunOptions options = options_for(question.model, 1, trial);
      options.epsilon = question.epsilon;
      options.rounds = advice.proved;
      while (options.inputs.size() < network.node_count())
        options.inputs.push_back(random.chance(0.5) ? 1 : 0);
      if (question.lose > 0) options.deaths = {{static_cast<NodeId>(random.below(network.node_count())), 1}};
      EXPECT_TRUE(simulate(network, options).agreed);
    }
  }
  EXPECT_EQ(proved, 24);
}

}  // namespace
}  // namespace iabc::testing
