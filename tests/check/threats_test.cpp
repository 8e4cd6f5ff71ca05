// Parallel links, losses and leaders, through the public functions.
#include <gtest/gtest.h>

#include <filesystem>
#include <sstream>
#include <utility>

#include "check/methods/sat.hpp"
#include "core/network/remainder.hpp"
#include "core/support/temporary_folder.hpp"
#include "iabc/check.hpp"
#include "iabc/error.hpp"
#include "tests/check/certified.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

bool is_unsatisfiable(const std::string& dimacs) {
  std::istringstream literals(dimacs.substr(dimacs.find('\n', dimacs.find("\np cnf") + 1)));
  solver::Cnf cnf;
  std::vector<int> clause;
  for (int literal = 0; literals >> literal;) {
    literal == 0 ? cnf.add(std::exchange(clause, {})) : clause.push_back(literal);
  }
  return solver::Sat().is_satisfiable(cnf, [] { return false; }) == false;
}

Network two_nodes(std::size_t forth, std::size_t back) {
  std::vector<Link> links(forth, {0, 1});
  links.insert(links.end(), back, {1, 0});
  return {2, links, Direction::directed, {}, Repeats::keep};
}

TEST(ParallelLinks, CountExceptWhereNodesAreFaulty) {
  EXPECT_EQ(certified::tolerance(two_nodes(3, 3)).tolerates, 1U);
  EXPECT_EQ(certified::tolerance(two_nodes(3, 3), Model::node).tolerates, 0U);
  // Neither has 2f + 1 links into every node.
  EXPECT_EQ(certified::tolerance(two_nodes(2, 2)).tolerates, 1U);
  EXPECT_EQ(certified::tolerance(two_nodes(5, 0)).tolerates, 2U);
  EXPECT_EQ(certified::robustness(two_nodes(40, 50)).r, 50U);
  EXPECT_EQ(check_robustness(two_nodes(40, 50), 51).verdict, Verdict::fails);
}

TEST(ParallelLinks, AWitnessMustNameEachOfThem) {
  const Network network = two_nodes(4, 0);
  Witness witness{{0}, {1}, {{0, 1}, {0, 1}}, {}, {}, {3, 4}};
  EXPECT_FALSE(find_flaw(network, witness, Model::link, 2));
  EXPECT_EQ(link_reduced_graph(network, witness, 2).link_count(), 0U);
  for (const std::uint32_t number : {3, 5, 0}) {
    witness.faulty_link_numbers[1] = number;
    EXPECT_TRUE(find_flaw(network, witness, Model::link, 2)) << number;
  }
}

TEST(Losses, MatchBruteForceInEveryModel) {
  Random random(171);
  int only_with_losses = 0;
  int surviving = 0;
  for (int index = 0; index < 150; ++index) {
    const Network network = (index % 3 == 0 ? parallel_network : varied_network)(random, 4, 8);
    const Oracle oracle(network);
    const int lose = index % 4 == 0 ? 0 : 1 + static_cast<int>(random.below(2));
    for (const Model model : all_models) {
      SCOPED_TRACE(describe(network) + " " + std::string(to_string(model)) + " lose " + std::to_string(lose));
      int failing = 0;
      while (oracle.holds(model, failing, lose)) ++failing;
      const ToleranceResult most = tolerance_with_losses(network, lose, model);
      ASSERT_TRUE(most.exact());
      ASSERT_EQ(most.witness_faults(), static_cast<std::uint32_t>(failing));
      EXPECT_FALSE(find_flaw_with_losses(network, most.witness, model, failing, lose));
      EXPECT_EQ(most.witness.lost_nodes.empty(), !find_flaw(network, most.witness, model, failing));
      for (int faults = std::max(failing - 1, 0); faults <= failing; ++faults) {
        EXPECT_EQ(certified::check_under(network, Threat(model, faults).losing(lose)).verdict,
                  faults < failing ? Verdict::holds : Verdict::fails);
        EXPECT_EQ(is_unsatisfiable(dimacs_with_losses(network, faults, lose, model)), faults < failing);
      }
      only_with_losses += oracle.holds(model, failing) ? 1 : 0;
      surviving += lose > 0 && failing > 1 ? 1 : 0;
    }
  }
  EXPECT_GT(only_with_losses, 100);
  EXPECT_GT(surviving, 30);
}

// Here whole groups are cleared at once.
TEST(Losses, SingleOnesAreThoseThatFailAlone) {
  Random random(172);
  int mixed = 0;
  for (int index = 0; index < 40; ++index) {
    const Network network = (index % 4 == 0 ? parallel_network : varied_network)(random, 15, 20);
    const Model model = all_models[index % all_models.size()];
    const std::uint32_t faults =
        certified::tolerance(network, model).tolerates.value_or(0) / (index % 3 == 0 ? 2 : 1);
    std::vector<NodeId> fatal;
    for (NodeId node = 0; node < network.node_count(); ++node) {
      if (certified::check(remainder_of(network, survivors_of(network, std::array{node})), faults, model)
              .witness)
        fatal.push_back(node);
    }
    const SingleLosses found = single_losses(network, faults, model);
    EXPECT_EQ(found.fatal, fatal) << describe(network);
    EXPECT_TRUE(found.undecided.empty());
    EXPECT_EQ(certified::check_under(network, Threat(model, faults).losing(1)).verdict == Verdict::holds,
              fatal.empty() && !certified::check(network, faults, model).witness);
    mixed += !fatal.empty() && fatal.size() < network.node_count() ? 1 : 0;
  }
  EXPECT_GT(mixed, 5);
}

TEST(Losses, ClaimNothingOnceCancelled) {
  const std::atomic<bool> cancelled = true;
  SearchOptions options;
  options.cancel = &cancelled;
  const CheckResult one = check_with_losses(ring(30, 5), 1, 1, Model::link, options);
  EXPECT_TRUE(one.verdict == Verdict::undecided && !one.proved_faults);
  const ToleranceResult most = tolerance_with_losses(ring(30, 5), 1, Model::link, options);
  EXPECT_TRUE(!most.tolerates && !most.exact());
  EXPECT_EQ(single_losses(ring(30, 5), 1, Model::link, options).undecided.size(), 30U);
  EXPECT_THROW(check_with_losses(clique(4), 0, 3), InputError);
}

TEST(Losses, ResumeFromACheckpoint) {
  const TemporaryFolder folder((std::filesystem::temp_directory_path() / "iabc-test-").string());
  const Network network = ring(24, 4);
  SearchOptions options;
  options.checkpoint = folder.path() + "/saved.json";
  options.time_limit_seconds = 1e-9;
  ToleranceResult sliced = tolerance_with_losses(network, 2, Model::node, options);
  for (options.time_limit_seconds = 1e-3; !sliced.exact(); options.time_limit_seconds *= 1.2)
    sliced = tolerance_with_losses(network, 2, Model::node, options);
  EXPECT_EQ(sliced.tolerates, certified::tolerance_under(network, Threat(Model::node).losing(2)).tolerates);
  EXPECT_THROW(tolerance_with_losses(network, 1, Model::node, options), InputError);
}

TEST(Leaders, MatchBruteForce) {
  Random random(173);
  for (int index = 0; index < 300; ++index) {
    const Network network = (index % 3 == 0 ? parallel_network : varied_network)(random, 2, 10);
    const auto set = static_cast<unsigned>(1 + random.below((1U << network.node_count()) - 2));
    std::vector<NodeId> leaders = survivors_of(network, {});
    std::erase_if(leaders, [&](NodeId node) { return (set >> node & 1U) == 0; });
    const RobustnessResult most = certified::robustness(network, 0, leaders);
    SCOPED_TRACE(describe(network) + " leaders " + std::to_string(set));
    for (const std::uint32_t r : {most.r, most.r + 1}) {
      EXPECT_EQ(Oracle(network).strongly_robust(set, static_cast<int>(r)), r == most.r);
      EXPECT_EQ(check_leader_robustness(network, leaders, r).verdict == Verdict::holds, r == most.r);
      EXPECT_EQ(is_unsatisfiable(leader_dimacs(network, leaders, r)), r == most.r);
      EXPECT_EQ(find_leader_flaw(network, most.witness, leaders, r).has_value(), r == most.r);
    }
  }
  for (const std::vector<NodeId>& leaders : {std::vector<NodeId>{}, {4}, {0, 1, 2, 3}})
    EXPECT_THROW(leader_robustness(clique(4), leaders), InputError);
  EXPECT_TRUE(find_leader_flaw(clique(4), {{0}, {1}, {}, {}}, {0}, 9));
}

TEST(LocalFaults, AWitnessMayNotCrowdAnHonestNode) {
  // Nodes 0 and 1 are the groups, and each hears one of the faulty nodes 2 and 3.
  std::vector<Link> links{{0, 1}, {1, 0}, {2, 0}, {3, 1}, {2, 4}};
  const Witness witness{{0}, {1}, {}, {2, 3}};
  EXPECT_FALSE(find_flaw({5, links}, witness, Model::node_local, 1));
  EXPECT_TRUE(find_flaw({5, links}, witness, Model::node, 1));
  links.push_back({3, 4});
  EXPECT_TRUE(find_flaw({5, links}, witness, Model::node_local, 1));
}

TEST(ParallelLinks, ALevelBeyondTheCapIsRefusedWhereThatMatters) {
  const Network network(2, std::vector<Link>(max_nodes + 2, {0, 1}), Direction::directed, {}, Repeats::keep);
  EXPECT_THROW(check_robustness(network, max_nodes + 10, 1), InputError);
}

}  // namespace
}  // namespace iabc::testing
