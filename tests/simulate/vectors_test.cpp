// Vectors, trials side by side, and networks that move, each against plain runs.
#include <gtest/gtest.h>

#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "iabc/step.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

RunOptions varied_run(Random& random, const Network& network, Model model, int attack) {
  RunOptions options;
  options.model = model;
  options.faults = 1 + random.below(2);
  options.attack = static_cast<Attack>(attack);
  options.seed = random.bits();
  if (options.attack == Attack::split) options.split = weakest_split(network, options.faults, model);
  return options;
}

TEST(Vectors, EachCoordinateIsAScalarRunUnderTheSameFaults) {
  Random random(163);
  for (const Model model : all_models) {
    for (int attack = 0; attack < 24; ++attack) {
      const Network network = varied_network(random, 6, 12);
      RunOptions options = varied_run(random, network, model, attack % 6);
      options.dimensions = 2 + random.below(5);
      options.rounds = 8;
      std::vector<double> inputs;
      std::vector<std::vector<ScriptedFault>> scripts(options.dimensions);
      options.on_round = [&](std::uint64_t round, std::span<const double> states,
                             std::span<const Fault> faults) {
        if (round == 0) inputs.assign(states.begin(), states.end());
        for (std::size_t index = 0; index < faults.size(); ++index)
          scripts[index % scripts.size()].push_back({round, faults[index]});
      };
      const RunResult whole = simulate(network, options);
      EXPECT_TRUE(whole.valid());
      EXPECT_EQ(whole.first_excess_round.has_value(),
                model == Model::malicious && options.attack == Attack::drop);
      EXPECT_TRUE(whole.total_faults > 0 || options.attack == Attack::none ||
                  options.attack == Attack::split);
      double widest = 0;
      for (std::size_t column = 0; column < options.dimensions; ++column) {
        RunOptions scalar;
        std::tie(scalar.model, scalar.faults, scalar.rounds, scalar.faulty_nodes) =
            std::tie(model, options.faults, options.rounds, whole.faulty_nodes);
        scalar.adversary = scripted_adversary(scripts[column]);
        for (NodeId node = 0; node < network.node_count(); ++node)
          scalar.inputs.push_back(inputs[node * options.dimensions + column]);
        const RunResult alone = simulate(network, scalar);
        for (NodeId node = 0; node < network.node_count(); ++node)
          ASSERT_EQ(alone.values[node], whole.values[node * options.dimensions + column]);
        EXPECT_EQ(alone.total_faults, whole.total_faults);
        widest = std::max(widest, alone.spread);
      }
      EXPECT_EQ(whole.spread, widest);
    }
  }
}

TEST(Vectors, SplitHoldsAFailingNetworkApartInEveryCoordinate) {
  Random random(164);
  for (const Model model : all_models) {
    for (int index = 0; index < 20; ++index) {
      const Network network = varied_network(random, 5, 9);
      RunOptions options = varied_run(random, network, model, static_cast<int>(Attack::split));
      options.dimensions = 3;
      const RunResult result = simulate(network, options);
      ASSERT_EQ(result.agreed, Oracle(network).holds(model, static_cast<int>(options.faults)))
          << describe(network);
      for (const NodeId node :
           result.agreed ? std::vector<NodeId>() : options.split.value_or(Witness()).right) {
        for (std::size_t column = 0; column < 3 && std::ranges::count(result.faulty_nodes, node) == 0;
             ++column)
          EXPECT_EQ(result.values[3 * node + column], 1);
      }
    }
  }
}

TEST(Vectors, TheRefereeWatchesEveryCoordinate) {
  RunOptions options;
  options.model = Model::malicious;
  options.faults = 1;
  options.faulty_nodes = {0};
  options.rule = Rule::average;
  options.dimensions = 2;
  options.rounds = 1;
  options.inputs = {0, 0, 100, 0, 0, 1, 0, 0};
  options.adversary = [](const RoundView&, std::vector<Fault>& faults) {
    for (const NodeId to : {1, 2, 3})
      faults.insert(faults.end(), {{{0, to}, 5.0}, {{0, to}, to == 2 ? 50.0 : 0.0}});
  };
  const RunResult result = simulate(clique(4), options);
  EXPECT_EQ(result.first_excess_round, 1U);
  EXPECT_EQ(result.violation.value_or(Violation()).coordinate, 1U);
  EXPECT_EQ(result.violation.value_or(Violation()).node, 2U);
}

TEST(Vectors, CanLeaveTheConvexHull) {
  const std::vector<double> corners{1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0};
  std::vector<double> next(corners.size());
  step(clique(4), corners, next, 1);
  EXPECT_EQ(next[0] + next[1] + next[2], 0.5);
}

TEST(Trials, SideBySideGiveWhatEachSeedGivesAlone) {
  Random random(165);
  for (const Model model : all_models) {
    for (int attack = 0; attack < 18; ++attack) {
      const Network network = varied_network(random, 6, 14);
      RunOptions options = varied_run(random, network, model, attack % 6);
      options.max_rounds = 60;
      options.epsilon = 1e-3;
      options.threads = 1 + attack % 2;
      if (attack >= 6) options.rule = attack < 12 ? Rule::average : static_cast<Rule>(random.below(2));
      if (attack >= 12) options.actual_faults = 4;
      const std::vector<Trial> trials = run_trials(network, options, 37);
      ASSERT_EQ(trials.size(), 37U);
      for (const Trial& trial : trials) {
        const RunResult alone = simulate(network, options);
        ASSERT_EQ(std::tie(trial.seed, trial.rounds, trial.agreed, trial.spread),
                  std::tie(options.seed, alone.rounds, alone.agreed, alone.spread));
        EXPECT_EQ(trial.valid, alone.valid());
        ++options.seed;
      }
    }
  }
}

TEST(MovingRun, EachRoundIsAStepOnThatRoundsNetwork) {
  Random random(166);
  for (const Model model : all_models) {
    for (int attack = 0; attack < 12; ++attack) {
      const Network nodes = clique(9);
      RunOptions options = varied_run(random, nodes, model, attack % 6);
      options.dimensions = attack < 6 ? 0 : 3;
      options.rounds = 12;
      std::optional<Network> now;
      std::vector<double> before;
      options.network_at = [&](std::uint64_t, std::span<const double> states) {
        before.assign(states.begin(), states.end());
        return now.emplace(random_network(random, 9, random.chance(0.2) ? 0 : random.unit()));
      };
      options.on_round = [&](std::uint64_t, std::span<const double> states, std::span<const Fault> faults) {
        if (!now) return;
        std::vector<double> next(before.size());
        step(*now, before, next, options.faults, {default_rule(model), faults});
        EXPECT_TRUE(std::ranges::equal(next, states));
      };
      const RunResult result = simulate(nodes, options);
      EXPECT_TRUE(result.valid());
      EXPECT_EQ(result.first_excess_round.has_value(),
                model == Model::malicious && options.attack == Attack::drop);
    }
  }
}

TEST(MovingRun, NeedsSnapshotsThatPassAndNotAUnionThatDoes) {
  RunOptions options;
  options.faults = 1;
  options.max_rounds = 300;
  const auto matching = [](std::uint64_t round) {
    std::vector<Link> links;
    links.reserve(4);
    for (NodeId node = 0; node < 4; ++node)
      links.push_back({node ^ static_cast<NodeId>(1 + round % 3), node});
    return Network(4, links);
  };
  options.network_at = [&](std::uint64_t round, std::span<const double>) { return matching(round); };
  EXPECT_EQ(simulate(clique(4), options).last_progress_round, 0U);
  options.network_at = [&](std::uint64_t round, std::span<const double>) {
    return round % 7 == 0 ? clique(4) : matching(round);
  };
  EXPECT_TRUE(simulate(clique(4), options).agreed);
  options.network_at = [](std::uint64_t, std::span<const double>) { return clique(5); };
  EXPECT_THROW(simulate(clique(4), options), InputError);
}

}  // namespace
}  // namespace iabc::testing
