// A rule that has no kernel, and looks at its senders and at all coordinates.
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "iabc/error.hpp"
#include "iabc/hull.hpp"
#include "iabc/step.hpp"
#include "simulate/rules/plain_rule.hpp"
#include "simulate/rules/tiles.hpp"
#include "tests/support/networks.hpp"

namespace iabc::simulation {
namespace {

/// Copies the received state that lies farthest from the own one, and adds its sender's number.
void follow_the_farthest(const Hearing& heard, std::span<double> next) {
  double farthest = -1;
  std::ranges::copy(heard.own, next.begin());
  for (std::size_t link = 0; link < heard.senders().size(); ++link) {
    double distance = 0;
    for (std::size_t column = 0; column < next.size(); ++column)
      distance += std::abs(heard.from(link)[column] - heard.own[column]);
    if (distance <= farthest) continue;
    farthest = distance;
    std::ranges::transform(heard.from(link), next.begin(),
                           [&](double value) { return value + heard.senders()[link]; });
  }
}

constexpr RuleEntry farthest_rule{Trimming::other, "it is a test", follow_the_farthest};

Network two_send_to_the_first() { return {3, {{1, 0}, {2, 0}}}; }

TEST(WholeVectorRule, SeesSendersCoordinatesAndFaults) {
  const Network network = two_send_to_the_first();
  const std::vector<float> states{0, 0, 50, 0, 40, 40};
  std::vector<float> next(states.size());
  Workers workers(1);
  advance_vectors<float>({network, farthest_rule, 1}, states, next, workers);
  EXPECT_EQ(next, (std::vector<float>{42, 42, 50, 0, 40, 40}));

  PlainRule<float> plain({network, farthest_rule, 1}, 2);
  std::vector<Fault> lies{{{1, 0}, std::nullopt}, {{1, 0}, 90}};
  plain.apply(lies, states.data(), next.data());
  EXPECT_EQ(next, (std::vector<float>{1, 91, 50, 0, 40, 40}));

  plain.silence(std::vector<NodeId>{2});
  plain.update(0, 0, 2, states.data(), {}, next.data());
  EXPECT_EQ(next, (std::vector<float>{51, 1, 50, 0, 40, 40}));
}

TEST(WholeVectorRule, AlsoTakesSingleValues) {
  const Network network = two_send_to_the_first();
  const std::vector<double> states{0, 50, 40};
  std::vector<double> next(states.size());
  Workers workers(1);
  advance_vectors<double>({network, farthest_rule, 1}, states, next, workers);
  EXPECT_EQ(next, (std::vector<double>{51, 50, 40}));
}

template <class Real>
std::vector<Real> stepped(const Network& network, std::size_t width, const StepOptions& options,
                          double scale = 1) {
  Random random(5);
  std::vector<Real> states(network.node_count() * width);
  for (Real& state : states) state = static_cast<Real>(scale * random.unit());
  std::vector<Real> next(states.size());
  step(network, states, next, 2, options);
  return next;
}

constexpr std::array compared_rules{Rule::median, Rule::clip, Rule::nearest, Rule::ios};

TEST(WholeVectorRule, GivesTheSameBitsOnAnyThreadCount) {
  Random random(3);
  const Network few = testing::random_network(random, 20, 0.8);
  const Network many = testing::random_network(random, 150, 0.1);
  for (const Rule rule : compared_rules) {
    for (const auto& [network, width] : {std::pair(&few, 4999U), {&many, 211U}}) {
      EXPECT_EQ(stepped<double>(*network, width, {rule, {}, 1}),
                stepped<double>(*network, width, {rule, {}, 2}));
      EXPECT_EQ(stepped<float>(*network, width, {rule, {}, 1}),
                stepped<float>(*network, width, {rule, {}, 2}));
    }
  }
  EXPECT_EQ(stepped<double>(many, 2, {Rule::hull, {}, 1}), stepped<double>(many, 2, {Rule::hull, {}, 2}));
}

// States near the largest double take the path without kernels, and a power of two scales without rounding.
TEST(WholeVectorRule, TheKernelsMatchThePlainPathOnEveryInstructionSet) {
  std::map<std::pair<Rule, std::size_t>, std::pair<std::vector<double>, std::vector<float>>> first_fused;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    SCOPED_TRACE(hwy::TargetName(target));
    std::vector<Link> links;
    for (NodeId node = 0; node < 40; ++node) {
      for (NodeId sender = 0; sender < node; ++sender) links.push_back({sender, node});
    }
    const Network every_degree(40, links);
    for (const Rule rule : compared_rules) {
      for (const std::size_t width : {1, 35, 1123}) {
        const std::vector<double> plain = stepped<double>(every_degree, width, {rule}, 0x1p1020);
        const std::vector<double> doubles = stepped<double>(every_degree, width, {rule});
        const std::vector<float> floats = stepped<float>(every_degree, width, {rule});
        if ((target & (HWY_AVX2 | HWY_AVX3 | HWY_AVX3_DL | HWY_NEON)) != 0) {
          const auto& first = first_fused.try_emplace({rule, width}, doubles, floats).first->second;
          EXPECT_TRUE(first == std::pair(doubles, floats)) << to_string(rule) << width;
        }
        for (std::size_t index = 0; index < plain.size(); ++index) {
          ASSERT_NEAR(doubles[index], plain[index] * 0x1p-1020, 1e-14) << to_string(rule) << index;
          ASSERT_NEAR(floats[index], doubles[index], 1e-5) << to_string(rule) << index;
        }
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
}

TEST(WholeVectorRule, TheMedianKeepsAMissingCoordinateToItself) {
  const std::vector<double> states{std::nan(""), 0, 50, 10, 40, 40};
  std::vector<double> next(states.size());
  step(two_send_to_the_first(), states, next, 0, {Rule::median});
  EXPECT_TRUE(std::isnan(next[0]));
  EXPECT_EQ(next[1], 10);
}

TEST(OwnRule, MayHaveAnyNumberOfSendersInFloat) {
  std::vector<Link> links;
  for (NodeId sender = 1; sender < 2100; ++sender) links.push_back({sender, 0});
  const Network star(2100, links);
  const std::vector<float> states(2100, 1);
  std::vector<float> next(states.size());
  StepOptions options;
  EXPECT_THROW(step(star, states, next, 1, options), InputError);
  options.tuning.own = [](const Hearing& heard, std::span<double> state) {
    state[0] = static_cast<double>(heard.senders().size());
  };
  step(star, states, next, 1, options);
  EXPECT_EQ(next[0], 2099);
}

TEST(OwnRule, RunsInTrialsWithAStepAfterEachRound) {
  RunOptions built_in = under<RunOptions>({Model::malicious, 1});
  built_in.rule = Rule::average;
  built_in.rounds = 3;
  built_in.faulty_nodes = {2};
  built_in.after = [](std::uint64_t round, std::span<double> states) {
    states[0] += static_cast<double>(round);
  };
  built_in.adversary = [](const RoundView& view, std::vector<Fault>& faults) {
    const auto lie = static_cast<double>(view.generator()() % 1000);
    view.broadcast(view.faulty_nodes[0], {&lie, 1}, faults);
  };
  const OwnRule mean = [](const Hearing& heard, std::span<double> next) {
    next[0] = heard.own[0];
    for (std::size_t link = 0; link < heard.senders().size(); ++link)
      next[0] += heard.weights[link] * (heard.from(link)[0] - heard.own[0]);
  };
  RunOptions own = built_in;
  own.tuning.own = mean;
  RunOptions batch = built_in;
  batch.tuning.batch = [&](std::span<const Hearing> all, std::span<double> next) {
    for (const Hearing& heard : all) mean(heard, next.subspan(heard.node, 1));
  };
  const Network network = testing::clique(5);
  const std::vector<Trial> expected = run_trials(network, built_in, 40);
  EXPECT_NE(expected[0].squared_distance, expected[1].squared_distance);
  for (const RunOptions& options : {own, batch}) {
    const std::vector<Trial> trials = run_trials(network, options, 40);
    for (std::size_t index = 0; index < trials.size(); ++index)
      EXPECT_NEAR(trials[index].squared_distance, expected[index].squared_distance, 1e-6);
    const RunResult result = simulate(network, options);
    EXPECT_TRUE(result.rule == Rule::function && !result.first_excess_round);
  }
}

TEST(HullRule, AgreesInTheHullWhereItsCheckSaysSo) {
  const Threat threat(Model::node, 1);
  EXPECT_EQ(check_hull(testing::clique(4), threat).witness.value().third.size(), 1U);
  ASSERT_EQ(check_hull(testing::clique(6), threat).verdict, Verdict::holds);
  RunOptions options = under<RunOptions>(threat);
  options.rule = Rule::hull;
  options.dimensions = 2;
  for (const Attack attack : {Attack::extreme, Attack::alie}) {
    options.attack = attack;
    const TrialSummary summary(run_trials(testing::clique(6), options, 3));
    EXPECT_EQ(summary.agreed + summary.valid, 6U);
    EXPECT_LT(summary.most_hull_distance.value(), 1e-14);
  }
}

TEST(Rules, EachEntryIsAsItsRowSays) {
  for (const std::string_view name : rule_names()) {
    const RuleEntry& entry = entry_of(parse_rule(name));
    EXPECT_EQ(entry.trimming, trimming_of(parse_rule(name))) << name;
    EXPECT_TRUE(entry.trims() ||
                ((entry.update == nullptr) != (entry.mix == nullptr) && entry.weakness != nullptr))
        << name;
  }
}

}  // namespace
}  // namespace iabc::simulation
