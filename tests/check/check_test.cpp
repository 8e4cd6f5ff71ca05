#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "iabc/check.hpp"
#include "iabc/error.hpp"
#include "tests/check/certified.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

bool passes(const Network& network, std::uint32_t faults, Model model = Model::link) {
  return certified::check(network, faults, model).verdict == Verdict::holds;
}

TEST(Check, CompleteNetworksTolerateWhatTheoryPredicts) {
  for (std::uint32_t size = 2; size <= 24; ++size) {
    const Network network = clique(size);
    EXPECT_EQ(certified::tolerance(network).tolerates, (size - 2) / 2);
    EXPECT_EQ(certified::tolerance(network, Model::node).tolerates, (size - 1) / 3);
    EXPECT_EQ(certified::robustness(network).r, (size + 1) / 2);
    EXPECT_EQ(certified::robustness(network).s, size);
  }
}

TEST(Check, PaperExampleToleratesOneFault) {
  EXPECT_TRUE(passes(paper_example(), 1));
  EXPECT_FALSE(passes(paper_example(), 2));
  EXPECT_FALSE(passes(paper_example(), 4'000'000'000U));
}

TEST(Check, NodeWithNoSendersStillAllowsROfOne) {
  EXPECT_EQ(certified::robustness(Network(3, {{0, 1}, {1, 2}})).r, 1U);
  EXPECT_EQ(certified::robustness(Network(3, {{0, 1}, {2, 1}})).r, 0U);
  EXPECT_EQ(tolerance(Network(3, {{0, 1}, {2, 1}})).tolerates, std::nullopt);
  EXPECT_THROW(tolerance(Network(1, {})), InputError);
}

TEST(Check, WholeScheduleMatchesBruteForce) {
  Random random(11);
  for (int index = 0; index < 120; ++index) {
    const Network network = index % 10 == 0 ? varied_network(random, 13, 13) : varied_network(random, 2, 9);
    const Oracle oracle(network);
    SCOPED_TRACE(describe(network));
    for (const Model model : all_models) {
      const ToleranceResult result = certified::tolerance(network, model);
      const auto failing = static_cast<int>(result.witness_faults());
      EXPECT_TRUE(result.exact());
      EXPECT_FALSE(oracle.holds(model, failing));
      EXPECT_TRUE(failing == 0 || oracle.holds(model, failing - 1));
    }
    const RobustnessResult robust = certified::robustness(network);
    const auto r = static_cast<int>(robust.r);
    const auto s = static_cast<int>(robust.s.value_or(0));
    EXPECT_TRUE(oracle.robust(r, s));
    EXPECT_FALSE(oracle.robust(r + 1, 1));
    EXPECT_TRUE(robust.s == network.node_count() || !oracle.robust(r, s + 1));
  }
}

TEST(Check, EveryRAndSMatchesBruteForce) {
  Random random(12);
  for (int index = 0; index < 30; ++index) {
    const Network network = index % 5 == 0 ? symmetric_network(random, 13, 14) : varied_network(random, 2, 8);
    const Oracle oracle(network);
    for (const int r : {0, 1, 2, 3, 4, 6, 1000}) {
      for (const int s : {1, 2, 3, 7, 1000}) {
        const RobustnessCheck result = certified::check_robustness(network, r, s);
        EXPECT_EQ(result.verdict, oracle.robust(r, s) ? Verdict::holds : Verdict::fails)
            << r << " " << s << describe(network);
        EXPECT_FALSE(result.witness && find_robustness_flaw(network, *result.witness, r, s));
      }
    }
  }
  EXPECT_THROW(check_robustness(clique(4), 1, 0), InputError);
}

TEST(Check, LinksOnlyHelpAndRobustnessBracketsTheLinkModel) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    Random random(seed);
    const Network network = varied_network(random, 14, 26);
    const std::uint32_t failing = certified::tolerance(network).witness_faults();
    const std::uint32_t r = robustness(network, RobustnessGoal::r_only).r;
    certified::expect_robust(network, r, 1);
    RC_ASSERT(failing <= r && r < 2 * failing + 1);
    std::vector<Link> links = network.links();
    links.push_back({static_cast<NodeId>(random.below(14)), static_cast<NodeId>(random.below(14))});
    RC_ASSERT(certified::tolerance(network.with_links(links, Direction::directed)).witness_faults() >=
              failing);
  }));
}

TEST(Check, CancellingGivesUndecidedAndNeverAGuess) {
  const std::atomic<bool> cancel{true};
  SearchOptions options;
  options.cancel = &cancel;
  const CheckResult result = check(ring(200, 6), 4, Model::link, options);
  EXPECT_EQ(result.verdict, Verdict::undecided);
  EXPECT_EQ(result.proved_faults, 0U);
  const ToleranceResult bounds = tolerance(ring(200, 6), Model::link, options);
  EXPECT_EQ(bounds.tolerates, 0U);
  EXPECT_EQ(bounds.at_most, 5U);
  certified::expect_yes(ring(200, 6), {.faults = 0});
}

TEST(Check, RingToleratesFourAndNotFive) { EXPECT_EQ(certified::tolerance(ring(60, 6)).tolerates, 4U); }

}  // namespace
}  // namespace iabc::testing
