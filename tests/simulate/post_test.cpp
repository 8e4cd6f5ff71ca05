// Runs that are not in lock step.
#include <gtest/gtest.h>

#include <map>
#include <utility>

#include "core/threat/requirements.hpp"
#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "iabc/step.hpp"
#include "tests/support/lasting_splits.hpp"

namespace iabc::testing {
namespace {

struct Transcript {
  Transcript(const Network& network, RunOptions options) {
    options.lists_timing = true;
    options.on_round = [&](std::uint64_t round, std::span<const double> after,
                           std::span<const Fault> faults) {
      states.emplace_back(after.begin(), after.end());
      for (const Fault& fault : faults) script.push_back({round, fault});
    };
    result = simulate(network, options);
  }

  std::vector<std::vector<double>> states;
  std::vector<ScriptedFault> script;
  RunResult result;
};

/// Checks each round of a transcript of single values, with a mailbox for each link.
class Mailboxes {
 public:
  Mailboxes(const Transcript& run, const RunOptions& options) : run_(run), options_(options) {}

  void expect_round(std::uint64_t round, const Network& links) {
    const std::vector<double>& before = run_.states[round - 1];
    for (NodeId node = 0; node < before.size(); ++node) {
      const auto senders = links.senders(node);
      for (std::size_t place = 0; place < senders.size(); ++place)
        deliver(round, {senders[place], node}, link_number(senders, place));
      std::vector<Received> received;
      for (const auto& [link, box] : boxes_) {
        if (link.first.to != node || box.linked_in + options_.memory < round) continue;
        const bool is_kept = box.filled_in > 0 && box.filled_in + options_.memory >= round;
        received.push_back(
            {is_kept ? box.value : before[node], std::ranges::count(options_.trusted, link.first.from) > 0});
      }
      const double expected =
          is_dead(node, round) ? before[node]
                               : textbook_update(run_.result.rule, before[node], received, options_.faults);
      ASSERT_NEAR(run_.states[round][node], expected, 1e-9) << "round " << round << ", node " << node;
    }
  }

 private:
  struct Box {
    double value = 0;
    std::uint64_t filled_in = 0;
    std::uint64_t linked_in = 0;
  };

  bool is_dead(NodeId node, std::uint64_t round) const {
    return std::ranges::any_of(options_.deaths,
                               [&](Death death) { return death.node == node && death.round <= round; });
  }

  void deliver(std::uint64_t round, Link link, std::uint32_t number) {
    std::optional<double> value = run_.states[round - 1][link.from];
    for (const auto& [when, fault] : run_.script) {
      if (when != round || fault.link != link || fault.number != number) continue;
      ASSERT_LE(fault.age, options_.lag);
      value = fault.kind == Fault::Kind::late
                  ? run_.states[round - 1 - std::min<std::uint64_t>(fault.age, round - 1)][link.from]
                  : fault.value;
    }
    Box& box = boxes_[{link, number}];
    box.linked_in = round;
    if (value && !is_dead(link.from, round)) box = {*value, round, round};
  }

  const Transcript& run_;
  const RunOptions& options_;
  std::map<std::pair<Link, std::uint32_t>, Box> boxes_;
};

RunOptions varied_run(Random& random, std::size_t size) {
  auto run = under<RunOptions>(varied_threat(random, size).losing(0));
  run.attack = std::array{Attack::none, Attack::drop, Attack::random, Attack::greedy}.at(random.below(4));
  if (random.chance(0.3)) run.rule = random.chance(0.5) ? Rule::wmsr : Rule::trimmed;
  run.memory = random.chance(0.5) ? 1 + static_cast<std::uint32_t>(random.below(3)) : 0;
  if (random.chance(0.5)) run.loss = 0.05 + 0.4 * random.unit();
  if (run.loss.happens() && random.chance(0.5)) run.burst = 3;
  if (random.chance(0.3)) run.deaths = {{static_cast<NodeId>(random.below(size)), 1 + random.below(5)}};
  run.seed = random.bits();
  run.rounds = 9;
  return run;
}

TEST(Post, EveryRoundIsWhatMailboxesGiveAndReplaysToTheBit) {
  Random random(38);
  for (int trial = 0; trial < 400; ++trial) {
    const Network whole = trial % 5 == 0 ? parallel_network(random, 4, 7) : varied_network(random, 4, 11);
    RunOptions run = varied_run(random, whole.node_count());
    const Network& network = links_that_count(whole, run.model);
    SCOPED_TRACE(describe(network) + describe(threat_of(run)) + " trial " + std::to_string(trial));
    const auto links_in = [&, moves = trial % 3 == 0](std::uint64_t round) {
      std::vector<Link> links = network.links();
      Random dice(round);
      std::erase_if(links, [&](Link) { return moves && dice.chance(0.4); });
      return network.with_links(links, Direction::directed);
    };
    if (trial % 3 == 0)
      run.network_at = [&](std::uint64_t round, std::span<const double>) { return links_in(round); };
    const Transcript first(network, run);
    Mailboxes boxes(first, run);
    for (std::uint64_t round = 1; round <= 9; ++round)
      ASSERT_NO_FATAL_FAILURE(boxes.expect_round(round, links_in(round)));
    ASSERT_TRUE(first.result.valid() || first.result.first_excess_round);

    const RunResult unlisted = simulate(network, run);
    ASSERT_EQ(std::tie(unlisted.values, unlisted.total_late, unlisted.total_lost),
              std::tie(first.result.values, first.result.total_late, first.result.total_lost));
    run.loss = 0;
    run.burst.reset();
    run.faulty_nodes = first.result.faulty_nodes;
    use_script(run, first.script);
    const Transcript again(network, run);
    ASSERT_EQ(again.states, first.states);
    ASSERT_EQ(again.result.first_excess_round, first.result.first_excess_round);
  }
}

TEST(Post, EachCoordinateOfAVectorIsARunOfItsOwn) {
  Random random(39);
  for (int trial = 0; trial < 100; ++trial) {
    const Network network = varied_network(random, 4, 9);
    RunOptions run = varied_run(random, network.node_count());
    run.dimensions = 2;
    const Transcript both(network, run);
    run.dimensions = 0;
    run.loss = 0;
    run.burst.reset();
    run.faulty_nodes = both.result.faulty_nodes;
    std::vector<ScriptedFault> script;
    for (std::size_t index = 1; index < both.script.size(); index += 2) script.push_back(both.script[index]);
    for (NodeId node = 0; node < network.node_count(); ++node)
      run.inputs.push_back(both.states[0][2 * node + 1]);
    use_script(run, script);
    const RunResult second = simulate(network, run);
    for (NodeId node = 0; node < network.node_count(); ++node)
      ASSERT_EQ(second.values[node], both.result.values[2 * node + 1]) << trial;
  }
}

TEST(Post, LinksLoseTheirShareInBurstsOfTheirLength) {
  for (const double burst : {0.0, 1.0, 5.0}) {
    RunOptions run;
    run.loss = 0.2;
    if (burst > 0) run.burst = burst;
    run.rounds = 1000;
    const Transcript played(clique(10), run);
    std::map<Link, std::uint64_t> lost_in;
    double bursts = 0;
    for (const auto& [round, fault] : played.script)
      bursts += std::exchange(lost_in[fault.link], round + 1) == round ? 0 : 1;
    const auto lost = static_cast<double>(played.result.total_lost);
    EXPECT_NEAR(lost / 90'000, 0.2, 0.012);
    EXPECT_NEAR(lost / bursts, burst > 0 ? burst : 1 / 0.8, 0.04 * std::max(burst, 1.0));
  }
}

TEST(Post, MeasuredLossFollowsEachLinksRatio) {
  ReadOptions reading;
  reading.direction = Direction::undirected;
  const Network network =
      parse_network("from,to,pdr\na,b,100\nb,c,60\nc,b,10\nc,b,0\na,c,50\n", reading).network;
  RunOptions run;
  run.loss = Loss::measured();
  run.rounds = 4000;
  std::map<Link, double> lost;
  for (const ScriptedFault& entry : Transcript(network, run).script) lost[entry.fault.link] += 1.0 / 4000;
  EXPECT_FALSE(lost.contains({0, 1}) || lost.contains({1, 0}));
  EXPECT_NEAR((lost[{0, 2}]), 0.5, 0.03);
  EXPECT_NEAR((lost[{2, 0}]), 0.5, 0.03);
  EXPECT_NEAR((lost[{1, 2}]), (lost[{2, 1}]), 0.04);
  EXPECT_THROW(simulate(clique(3), run), InputError);
}

TEST(Post, TheSpreadAndValidityAreOverTheWindow) {
  RunOptions run;
  run.inputs = {0, 1};
  run.lag = 2;
  run.attack = Attack::none;
  EXPECT_EQ(simulate(clique(2), run).rounds, 3);
  // After the first round both hold 0.5, and an old value then takes node 0 beyond that.
  use_script(run, {{2, {{1, 0}, std::nullopt, 1, Fault::Kind::late, 1}}});
  const Transcript late(clique(2), run);
  EXPECT_EQ(late.states[2][0], 0.75);
  EXPECT_TRUE(late.result.valid() && late.result.agreed && !late.result.first_excess_round);
  run.lag = 0;
  run.rounds = 2;
  EXPECT_THROW(simulate(clique(2), run), InputError);
}

TEST(Post, LiesOnDifferentLinksPileUpInMemory) {
  RunOptions run;
  run.faults = 1;
  run.memory = 1;
  run.rounds = 2;
  run.rule = Rule::wmsr;
  run.inputs = {0, 0, 0, 0};
  use_script(run, {{1, {{1, 0}, 9}}, {2, {{1, 0}, std::nullopt, 1, Fault::Kind::lost}}, {2, {{2, 0}, 9}}});
  const RunResult result = simulate(clique(4), run);
  EXPECT_EQ(result.values[0], 3);
  EXPECT_EQ(result.first_excess_round, 2U);
}

TEST(Post, TooManyMissesAndLiesOfTrustedNodesAreBeyondTheThreat) {
  const auto first_excess = [](std::vector<ScriptedFault> script) {
    auto run = under<RunOptions>(Threat({.faults = 1, .miss = 1, .trusted = {4}}));
    run.rounds = 1;
    use_script(run, std::move(script));
    return simulate(clique(5), run).first_excess_round;
  };
  const auto missed = [](NodeId from, NodeId to) {
    return ScriptedFault{1, {{from, to}, std::nullopt, 1, Fault::Kind::missed}};
  };
  EXPECT_FALSE(first_excess({missed(1, 0), missed(0, 1), {1, {{2, 0}, 9}}}));
  EXPECT_TRUE(first_excess({missed(1, 0), missed(2, 0)}));
  EXPECT_TRUE(first_excess({missed(4, 0)}));
  EXPECT_TRUE(first_excess({{1, {{4, 0}, 9}}}));
}

TEST(TrustedValues, AreNeverDropped) {
  const std::vector<double> states{0, 1, 2, 3, 10, -4};
  std::vector<double> next(6);
  const std::array<NodeId, 1> trusted{4};
  step(clique(6), states, next, 1, {.rule = Rule::wmsr});
  EXPECT_EQ(next[0], 1.5);
  step(clique(6), states, next, 1, {.rule = Rule::wmsr, .trusted = trusted});
  EXPECT_EQ(next[0], 3.2);
}

// `rounds_needed` throws if one of its own slow runs does.
TEST(RoundsOutOfStep, NoRunOutlastsAProvedCount) {
  Random random(40);
  int proved_with_misses = 0;
  for (int passing = 0; passing < 25;) {
    const Network network = random_network(random, 4 + random.below(5), 0.95);
    const Threat threat = varied_threat(random, network.node_count());
    if (has_faults_alone(threat.losing(0)) || check_under(network, threat).witness) continue;
    ++passing;
    SCOPED_TRACE(describe(network) + describe(threat));
    SearchOptions search;
    search.time_limit_seconds = 0.15;
    const RoundsResult result = rounds_needed(network, under(threat, RoundsQuestion{0, 0.01}), search);
    if (!result.proved) continue;
    proved_with_misses += threat.miss() > 0 && result.pair_rounds ? 1 : 0;
    RunOptions run = result.slowest;
    run.adversary = nullptr;
    run.attack = Attack::extreme;
    run.max_rounds = *result.proved;
    EXPECT_EQ(TrialSummary(run_trials(network, run, 20)).agreed, 20);
  }
  EXPECT_GT(proved_with_misses, 0);
}

}  // namespace
}  // namespace iabc::testing
