#include "iabc/repeating.hpp"

#include <gtest/gtest.h>

#include "iabc/analysis.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/lasting_splits.hpp"

namespace iabc::testing {
namespace {

CheckResult repeated(const Snapshots& snapshots, const Threat& threat, std::uint32_t memory, Rule rule) {
  auto result =
      std::get<CheckResult>(check_repeating(snapshots, threat, {memory, rule}, certifying({})).finding);
  EXPECT_EQ(result.certified, result.verdict == Verdict::holds);
  return result;
}

/// In each round, node i hears i plus the next offset.
Snapshots taking_turns(NodeId size, const std::vector<NodeId>& offsets) {
  std::vector<Network> rounds;
  for (const NodeId offset : offsets) {
    std::vector<Link> links;
    links.reserve(size);
    for (NodeId node = 0; node < size; ++node) links.push_back({(node + offset) % size, node});
    rounds.emplace_back(size, links);
  }
  return snapshots_of(rounds);
}

std::vector<Network> windows_by_definition(const std::vector<Network>& rounds, std::size_t memory) {
  std::vector<Network> windows;
  for (std::size_t last = 0; last < rounds.size(); ++last) {
    std::vector<Link> links;
    for (std::size_t age = 0; age <= memory; ++age)
      std::ranges::copy(rounds[(last + memory * rounds.size() - age) % rounds.size()].links(),
                        std::back_inserter(links));
    windows.emplace_back(rounds[0].node_count(), links);
  }
  return windows;
}

struct Sequence {
  explicit Sequence(Random& random, std::size_t most_nodes)
      : rule(random.chance(0.5) ? Rule::wmsr : Rule::trimmed) {
    const std::size_t size = 3 + random.below(most_nodes - 2);
    const double density = 0.25 + 0.65 * random.unit();
    for (std::uint64_t count = 1 + random.below(5); count > 0; --count)
      rounds.push_back(random_network(random, size, density));
    threat = varied_threat(random, size);
    const bool remembers =
        has_faulty_nodes(threat.model()) && !broadcasts(threat.condition()) && threat.miss() == 0;
    memory = remembers ? static_cast<std::uint32_t>(random.below(3)) : 0;
  }

  std::string described() const {
    std::string text =
        describe(threat) + " memory " + std::to_string(memory) + " " + std::string(to_string(rule));
    for (const Network& round : rounds) text += "\n" + describe(round);
    return text;
  }

  RunOptions played(RunOptions run, const Snapshots& snapshots) const {
    run.network_at = snapshots.player();
    run.memory = memory;
    run.rule = rule;
    return run;
  }

  std::vector<Network> rounds;
  Threat threat;
  std::uint32_t memory = 0;
  Rule rule;
};

TEST(Repeating, GivesTheKnownAnswers) {
  const Threat threat(Model::node, 1);
  std::vector<Network> one_deaf;
  for (NodeId deaf = 0; deaf < 4; ++deaf) {
    std::vector<Link> links = clique(4).links();
    std::erase_if(links, [&](Link link) { return link.to == deaf; });
    EXPECT_EQ(check_under(one_deaf.emplace_back(4, links), threat).verdict, Verdict::fails);
  }
  EXPECT_EQ(repeated(snapshots_of(one_deaf), threat, 0, Rule::trimmed).verdict, Verdict::holds);
  for (std::uint32_t memory = 0; memory < 5; ++memory) {
    const auto holds = [&](const Snapshots& snapshots, Rule rule) {
      return repeated(snapshots, threat, memory, rule).verdict == Verdict::holds;
    };
    EXPECT_EQ(holds(taking_turns(4, {1, 2, 3}), Rule::wmsr), memory >= 1);
    EXPECT_EQ(holds(taking_turns(4, {1, 2, 3}), Rule::trimmed), memory >= 2);
    EXPECT_EQ(holds(taking_turns(10, {1, 2, 9, 8}), Rule::wmsr), memory >= 2);
  }
}

TEST(Repeating, VerdictsAreThoseOfTheDynamics) {
  Random random(35);
  std::array<int, 2> seen{};
  for (int trial = 0; trial < 600; ++trial) {
    const Sequence sequence(random, 6);
    SCOPED_TRACE(sequence.described());
    const Snapshots snapshots = snapshots_of(sequence.rounds);
    const Repetition repetition{sequence.memory, sequence.rule};
    const bool splits =
        Standoff(windows_by_definition(sequence.rounds, sequence.memory), sequence.threat, sequence.rule)
            .can_be_split();
    ++seen.at(splits ? 1 : 0);
    const RepeatingResult result = check_repeating(snapshots, sequence.threat, repetition);
    ASSERT_EQ(std::get<CheckResult>(result.finding).verdict, splits ? Verdict::fails : Verdict::holds);
    ASSERT_EQ(is_satisfiable_formula(repeating_dimacs(snapshots, sequence.threat, repetition)), splits);
    if (!splits) {
      EXPECT_EQ(certified_in(check_repeating(snapshots, sequence.threat, repetition, certifying({})).finding),
                true);
      continue;
    }
    ASSERT_EQ(verify_json(snapshots, present::json(snapshots.nodes().network, result)).flaw, std::nullopt);
    RunOptions run = sequence.played(under<RunOptions>(sequence.threat), snapshots);
    run.attack = Attack::split;
    run.rounds = 24;
    choose_split(run, snapshots.merged(), &snapshots);
    const RunResult played = simulate(snapshots.merged(), run);
    ASSERT_TRUE(played.spread == 1 && played.valid() && !played.first_excess_round);
  }
  EXPECT_GT(std::min(seen[0], seen[1]), 100);
}

TEST(Repeating, SequencesThatPassAgreeFromEverySplit) {
  Random random(36);
  for (int passing = 0; passing < 25;) {
    const Sequence sequence(random, 4);
    const Snapshots snapshots = snapshots_of(sequence.rounds);
    if (repeated(snapshots, sequence.threat, sequence.memory, sequence.rule).witness) continue;
    ++passing;
    const Network merged = snapshots.merged();
    const Standoff standoff(windows_by_definition(sequence.rounds, sequence.memory), sequence.threat,
                            sequence.rule);
    ASSERT_FALSE(standoff.some_parts([&](const Parts& parts) {
      RunOptions run = sequence.played(run_from(parts, sequence.threat), snapshots);
      run.epsilon = 0.2;
      const RunResult result = simulate(merged, run);
      return !result.agreed || !result.valid();
    })) << sequence.described();
  }
}

// Node 2 keeps 0 low in one round, and 1 high in the next. No one place for it is a witness in both.
TEST(Repeating, AMaliciousNodeMayChangeSides) {
  const Snapshots snapshots = snapshots_of(
      {Network(3, {{1, 0}, {2, 0}, {0, 2}, {1, 2}}), Network(3, {{0, 1}, {2, 1}, {0, 2}, {1, 2}})});
  const Threat threat(Model::malicious, 1);
  const Witness witness = repeated(snapshots, threat, 0, Rule::wmsr).witness.value();
  EXPECT_EQ(witness.faulty_nodes, std::vector<NodeId>{2});
  for (const Witness& fixed : {Witness{{0, 2}, {1}, {}, {2}}, Witness{{0}, {1, 2}, {}, {2}}})
    EXPECT_TRUE(find_flaw_under(snapshots.at("0"), fixed, threat) ||
                find_flaw_under(snapshots.at("1"), fixed, threat));
}

TEST(Repeating, FindsTheMostFaults) {
  Random random(37);
  for (int trial = 0; trial < 100; ++trial) {
    const Sequence sequence(random, 7);
    const Snapshots snapshots = snapshots_of(sequence.rounds);
    const Inquiry inquiry = under(sequence.threat, Inquiry{Inquiry::Kind::tolerance});
    const auto most = std::get<ToleranceResult>(
        ask_repeating(snapshots, inquiry, {sequence.memory, sequence.rule}).finding);
    ASSERT_TRUE(most.exact());
    for (const std::uint32_t faults : {0, 1, 2, 3, 50}) {
      EXPECT_EQ(
          repeated(snapshots, sequence.threat.with_faults(faults), sequence.memory, sequence.rule).verdict ==
              Verdict::holds,
          most.unlimited() || most.tolerates >= faults)
          << sequence.described();
    }
  }
}

TEST(Repeating, RefusesWhatHasNoExactCondition) {
  const Snapshots snapshots = taking_turns(4, {1, 2, 3});
  for (const Threat& threat :
       {Threat(Model::link, 1), Threat(Model::link_local, 1), Threat(Model::malicious, 1),
        Threat({.model = Model::node, .faults = 1, .miss = 1})})
    EXPECT_THROW(repeated(snapshots, threat, 1, Rule::wmsr), InputError);
  EXPECT_THROW(repeated(snapshots, {Model::node, 1}, 0, Rule::average), InputError);
}

}  // namespace
}  // namespace iabc::testing
