// Missed and late messages and trusted nodes, on a network that stays as it is.
#include <gtest/gtest.h>

#include "check/methods/exhaustive.hpp"
#include "check/methods/learner.hpp"
#include "check/methods/local_annealer.hpp"
#include "check/methods/search.hpp"
#include "check/solver/checker.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/analysis.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "tests/check/certified.hpp"
#include "tests/support/formulas.hpp"
#include "tests/support/lasting_splits.hpp"

namespace iabc::testing {
namespace {

bool passes_under(const Network& network, const Threat& threat) {
  return certified::check_under(network, threat).verdict == Verdict::holds;
}

TEST(MissedMessages, TakeTheKnownNumbersOfNodes) {
  for (const auto& [model, fewest] : {std::pair(Model::link, std::array{4, 5, 7}),
                                      {Model::link_local, {5, 7, 9}},
                                      {Model::node, {4, 6, 8}},
                                      {Model::node_local, {4, 6, 8}},
                                      {Model::malicious, {3, 5, 7}}}) {
    for (std::uint32_t miss = 0; miss < 3; ++miss) {
      const Threat threat({.model = model, .faults = 1, .miss = miss});
      EXPECT_EQ(least_nodes(threat), fewest.at(miss)) << describe(threat);
    }
  }
  for (const Model model : all_models) {
    for (std::uint32_t both = 1; both < 25; ++both) {
      const Threat threat({.model = model, .faults = both % 5, .miss = both / 5});
      EXPECT_TRUE(passes_under(clique(least_nodes(threat)), threat)) << describe(threat);
      EXPECT_FALSE(passes_under(clique(least_nodes(threat) - 1), threat)) << describe(threat);
    }
  }
  EXPECT_EQ(least_nodes(Threat({.model = Model::node, .faults = 3, .miss = 3})), 5 * 3 + 1);
}

TEST(Lag, MakesMaliciousNodesByzantine) {
  const Threat late({.model = Model::malicious, .faults = 1, .lag = 1});
  EXPECT_TRUE(passes_under(clique(3), {Model::malicious, 1}));
  const CheckResult result = check_under(clique(3), late);
  EXPECT_EQ(result.verdict, Verdict::fails);
  EXPECT_NE(present::text(clique(3), result).find("With lag, a malicious node"), std::string::npos);
  EXPECT_TRUE(passes_under(clique(4), late));
  EXPECT_FALSE(find_flaw_under(ring(6, 1), check(ring(6, 1), 1, Model::malicious).witness.value(), late));
}

TEST(TimingAndTrust, VerdictsAreThoseOfTheDynamics) {
  Random random(30);
  std::array<int, 2> seen{};
  for (int trial = 0; trial < 700; ++trial) {
    const Network network = trial % 5 == 0 ? parallel_network(random, 3, 4) : varied_network(random, 3, 6);
    const Threat threat = varied_threat(random, network.node_count());
    const bool splits = Standoff({network}, threat, Rule::wmsr).can_be_split();
    ++seen.at(splits ? 1 : 0);
    ASSERT_EQ(passes_under(network, threat), !splits) << describe(network) << describe(threat);
    ASSERT_EQ(is_satisfiable_formula(dimacs_under(network, threat)), splits)
        << describe(network) << describe(threat);
  }
  EXPECT_GT(std::min(seen[0], seen[1]), 100);
}

TEST(TimingAndTrust, WitnessesHoldForEverAndTheRestAgreeFromEverySplit) {
  Random random(31);
  int agreeing = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const Network network = trial % 6 == 0 ? parallel_network(random, 3, 5) : varied_network(random, 3, 7);
    const Threat threat = varied_threat(random, network.node_count());
    SCOPED_TRACE(describe(network) + describe(threat));
    if (!passes_under(network, threat)) {
      auto run = under<RunOptions>(threat);
      run.attack = Attack::split;
      run.rounds = 30;
      choose_split(run, network);
      const RunResult result = simulate(network, run);
      ASSERT_TRUE(result.spread == 1 && result.valid() && !result.first_excess_round);
    } else if (network.node_count() <= 5 && ++agreeing <= 40) {
      ASSERT_FALSE(Standoff({network}, threat, Rule::wmsr).some_parts([&](const Parts& parts) {
        RunOptions run = run_from(parts, threat);
        run.epsilon = 0.05;
        const RunResult result = simulate(network, run);
        return !result.agreed || !result.valid() || result.first_excess_round;
      }));
    }
  }
  EXPECT_GT(agreeing, 30);
}

TEST(TimingAndTrust, EachMethodAloneAgreesWithEnumeration) {
  using namespace solver;
  Random random(32);
  int found_by_annealing = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const Network whole = trial % 7 == 0
                              ? parallel_network(random, 6, 10)
                              : (trial % 2 == 0 ? symmetric_network : varied_network)(random, 6, 11);
    const Threat threat = varied_threat(random, whole.node_count()).losing(0);
    const Network& network = links_that_count(whole, threat.model());
    SCOPED_TRACE(describe(network) + describe(threat));
    const Question question = fault_question(threat);
    const Graph graph(network, Trust(threat.trusted()));
    const bool splits = try_every_set(network, question, graph.trust()).has_value();
    const Symmetry symmetry = find_symmetry(graph, Deadline());
    if (!splits) certified::expect_yes(network, under(threat, Inquiry()));

    Search search(graph, question, symmetry);
    Subproblem path;
    ASSERT_EQ(search.run(path, 1, ~std::uint32_t{0}, Deadline()) == Search::Outcome::solved, splits);
    if (splits) verified_witness(network, search.solution(), threat);

    Learner learner(graph, question, symmetry, 1);
    ASSERT_EQ(learner.run(~std::uint32_t{0}, Deadline()), splits ? Verdict::fails : Verdict::holds);
    if (splits) verified_witness(network, learner.solution(), threat);

    const auto anneal = [&](auto annealer) {
      if (!annealer.run(20'000, Deadline())) return;
      verified_witness(network, annealer.solution(), threat);
      found_by_annealing += graph.trust().empty() ? 0 : 1;
    };
    question.relief == Relief::local_removal ? anneal(LocalAnnealer(graph, question, random))
                                             : anneal(Annealer(graph, question, random));
  }
  EXPECT_GT(found_by_annealing, 30);
}

TEST(TimingAndTrust, LargerNetworksAgreeWithTheirFormulas) {
  Random random(33);
  for (int trial = 0; trial < 150; ++trial) {
    const Network network = (trial % 3 == 0 ? symmetric_network : varied_network)(random, 13, 16);
    const Threat threat = varied_threat(random, network.node_count());
    ASSERT_EQ(passes_under(network, threat), !is_satisfiable_formula(dimacs_under(network, threat)))
        << describe(network) << describe(threat);
  }
}

TEST(TimingAndTrust, TheMostFaultsAreExact) {
  Random random(34);
  int unlimited = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Network network = trial % 5 == 0 ? parallel_network(random, 3, 7) : varied_network(random, 3, 9);
    const Threat threat = varied_threat(random, network.node_count());
    SCOPED_TRACE(describe(network) + describe(threat));
    const ToleranceResult most = certified::tolerance_under(network, threat);
    ASSERT_TRUE(most.exact());
    unlimited += most.unlimited() ? 1 : 0;
    EXPECT_EQ(passes_under(network, threat.with_faults(1000)), most.unlimited());
    EXPECT_TRUE(!most.tolerates || passes_under(network, threat.with_faults(*most.tolerates)));
    if (!most.unlimited()) {
      EXPECT_FALSE(verify_json(network, present::json(network, most)).flaw);
    }
  }
  EXPECT_GT(unlimited, 10);
}

TEST(Trust, AConnectedDominatingSetToleratesAnything) {
  const Network path(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}}, Direction::undirected);
  EXPECT_TRUE(certified::tolerance_under(path, Threat(Model::node).trusting({1, 2, 3})).unlimited());
  EXPECT_EQ(certified::tolerance_under(path, Threat(Model::node).trusting({1, 3})).at_most, 0U);
  EXPECT_THROW(check_under(path, Threat().trusting({5})), InputError);
}

TEST(TimingAndTrust, TheVerifierRefusesWhatTheThreatDoesNotAllow) {
  const Threat missing({.model = Model::node, .faults = 1, .miss = 1});
  const Witness witness = check_under(clique(5), missing).witness.value();
  ASSERT_FALSE(witness.missed_links.empty());
  EXPECT_TRUE(find_flaw_under(clique(5), witness, {Model::node, 1}));
  Witness bare = witness;
  bare.missed_links.clear();
  EXPECT_TRUE(find_flaw_under(clique(5), bare, missing));
  for (NodeId node = 0; node < 5; ++node)
    EXPECT_TRUE(find_flaw_under(clique(5), witness, missing.trusting({node})));
}

}  // namespace
}  // namespace iabc::testing
