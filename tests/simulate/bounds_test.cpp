// Every bound, against the adversaries that could show it wrong.
#include "simulate/rounds/bounds.hpp"

#include <gtest/gtest.h>

#include <map>

#include "simulate/rounds/pair_runs.hpp"
#include "simulate/rounds/slow_runs.hpp"
#include "tests/support/every_attack.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

using Counts = std::map<std::string, std::uint64_t>;

/// The bounds that give a count against these faulty nodes.
Counts proved_counts(const Network& network, const RoundsQuestion& question, std::span<const NodeId> faulty) {
  Counts counts;
  const auto add = [&](const char* name, const analysis::Guarantee& guarantee) {
    if (guarantee.rounds) counts[name] = *guarantee.rounds;
  };
  const analysis::Goal goal(network, question);
  add("propagation", analysis::propagation_bound(network, question));
  if (!has_faulty_nodes(question.model))
    add("envelope", analysis::envelope_bound(network, question, Deadline()));
  if (const auto one = analysis::one_round_rate(network, question.faults, Deadline());
      one && question.model == Model::link)
    add("one round", goal.by_repeating(1, -std::log(one->rate + 0x1p-50)));
  const auto setting = pairs::setting_of(network, question.model, question.faults);
  const auto placed = pairs::setting_of(network, question.model, question.faults, faulty);
  if (!setting || !placed) return counts;
  Workers workers(1);
  const analysis::PairJob job{goal, workers, Deadline(), [] {}};
  add("greedy plans", analysis::follow_table(*setting, {false, 0}, job));
  add("exact plans", analysis::follow_table(*setting, {true, 0}, job));
  const analysis::Guarantee best = analysis::follow_table(*placed, {true, 500}, job);
  add("every strike", best);
  if (network.node_count() <= 7)
    add("first faults", analysis::split_on_first_faults(*setting, job).guarantee);
  if (best.rounds > 0 && network.node_count() <= 5)
    add("cases", analysis::CaseSplit().reach(
                     *placed, 0.7 * goal.gain() / static_cast<double>(best.rounds.value_or(1)), job));
  return counts;
}

/// Near zero, and where the doubles are only some hundred steps to an epsilon.
RoundsQuestion varied_question(Random& random, Model model, std::uint32_t faults, double share) {
  const double width = 1 + 1000 * random.unit();
  const double low =
      std::array{0.0, -5e6, 1.7e9, width * share * 1e13, -width * share * 2e14}[random.below(5)];
  return {faults, share * width, low, low + width, model};
}

std::vector<NodeId> some_faulty_nodes(Random& random, const Network& network,
                                      const RoundsQuestion& question) {
  std::set<NodeId> nodes;
  while (has_faulty_nodes(question.model) && nodes.size() < question.faults)
    nodes.insert(random.below(network.node_count()));
  return {nodes.begin(), nodes.end()};
}

TEST(Bounds, HoldAgainstEveryAttackOnTinyNetworks) {
  Random random(83);
  for (const Model model : counted_models) {
    Counts confirmed;
    for (int index = 0; index < 40; ++index) {
      const Network network = random_network(random, 4 + index % 3, 0.93);
      if (!Oracle(network).holds(model, 1)) continue;
      const RoundsQuestion question = varied_question(random, model, 1, 0.2 + 0.6 * random.unit());
      const std::vector<NodeId> faulty = some_faulty_nodes(random, network, question);
      const EveryAttack attack(network, model, default_rule(model), 1, faulty);
      std::set<States> reached = inputs_at_ends(network.node_count(), question.low, question.high);
      std::uint64_t rounds = 0;
      for (; !reached.empty() && reached.size() < 2000; ++rounds) {
        reached = attack.after_round(reached);
        std::erase_if(reached,
                      [&](const States& states) { return attack.spread(states) < question.epsilon; });
      }
      for (const auto& [name, count] : proved_counts(network, question, faulty)) {
        EXPECT_GE(count, rounds) << name << " " << to_string(model) << " " << describe(network);
        confirmed[name] += reached.empty() && count == rounds ? 1 : 0;
      }
    }
    EXPECT_GT(confirmed["every strike"], 0U) << to_string(model);
  }
}

class BoundsInModel : public ::testing::TestWithParam<Model> {};

TEST_P(BoundsInModel, HoldAgainstThePlanningAdversary) {
  Random random(84);
  Counts given;
  int close = 0;
  for (int passing = 0; passing < 100;) {
    const Network network = varied_network(random, 4, 9);
    const std::uint32_t faults = std::array{1, 1, 1, 0, 1, 2}[passing % 6];
    if (!Oracle(network).holds(GetParam(), static_cast<int>(faults))) continue;
    ++passing;
    const RoundsQuestion question = varied_question(random, GetParam(), faults, 0.003);
    const std::vector<NodeId> faulty = some_faulty_nodes(random, network, question);
    const Deadline never;
    analysis::SlowRuns runs(network, question, never);
    for (int count = 0; count < 4; ++count) {
      analysis::Start start{{}, faulty};
      while (start.ones.size() < network.node_count()) start.ones.push_back(random.chance(0.5));
      runs.attack(start);
      runs.plan(start, [] { return false; });
    }
    for (const auto& [name, count] : proved_counts(network, question, faulty)) {
      EXPECT_TRUE(runs.slowest().rounds <= count && runs.slowest().stuck_at == 0)
          << name << " gives " << count << " on " << describe(network);
      ++given[name];
      close += name == "every strike" && count <= runs.slowest().rounds + 1 ? 1 : 0;
    }
  }
  for (const char* name : {"propagation", "greedy plans", "exact plans", "every strike", "cases"})
    EXPECT_GT(given[name], 0U) << name;
  EXPECT_EQ(given["first faults"] > 0, GetParam() == Model::link);
  EXPECT_GT(close, 10);
}

INSTANTIATE_TEST_SUITE_P(Every, BoundsInModel, ::testing::ValuesIn(counted_models));

TEST(Bounds, SplittingIntoCasesProvesWhatOneTableCannot) {
  const Network network = clique(6);
  const RoundsQuestion question{2, 0.001};
  const analysis::Goal goal(network, question);
  Workers workers(2);
  const analysis::PairJob job{goal, workers, Deadline(), [] {}};
  const pairs::Setting setting = pairs::setting_of(network, Model::link, 2).value_or(pairs::Setting());
  EXPECT_FALSE(analysis::follow_table(setting, {true, 500}, job).rounds);
  const auto rounds = analysis::CaseSplit().reach(setting, 1e-3, job).rounds;
  EXPECT_TRUE(rounds >= 34 && rounds < 100);
}

TEST(Bounds, PlacingTheFirstFaultsEndsSomeStalls) {
  Random random(85);
  Workers workers(2);
  const RoundsQuestion question{1, 0.001};
  int ended = 0;
  for (int index = 0; index < 400; ++index) {
    const Network network = random_network(random, 9, 0.55);
    const auto setting = pairs::setting_of(network, Model::link, 1);
    if (!setting) continue;
    const analysis::Goal goal(network, question);
    const analysis::PairJob job{goal, workers, Deadline(), [] {}};
    if (analysis::follow_table(*setting, {true, 0}, job).proves_agreement() ||
        !analysis::split_on_first_faults(*setting, job).guarantee.proves_agreement())
      continue;
    EXPECT_TRUE(Oracle(network).holds(Model::link, 1)) << describe(network);
    ++ended;
  }
  EXPECT_GT(ended, 0);
}

}  // namespace
}  // namespace iabc::testing
