// Each method alone on questions with dead nodes, against brute force.
#include "check/methods/dead_nodes.hpp"

#include <gtest/gtest.h>

#include "check/methods/annealer.hpp"
#include "check/methods/core.hpp"
#include "check/methods/exhaustive.hpp"
#include "check/methods/linear.hpp"
#include "check/methods/size_bound.hpp"
#include "core/network/remainder.hpp"
#include "tests/check/cases.hpp"

namespace iabc::testing {
namespace {

using namespace solver;

/// On each side of the highest level that holds.
void for_each_loss_case(std::uint64_t seed, int count, std::size_t least, std::size_t most,
                        const std::function<void(const Case&)>& visit, NetworkMaker make = varied_network) {
  Random random(seed);
  for (int index = 0; index < count * more_cases(); ++index) {
    const Network network = make(random, least, most);
    const Graph graph(network);
    const Oracle oracle(network);
    const int lose =
        1 +
        static_cast<int>(random.below(std::min<std::size_t>(most > 12 ? 2 : 3, network.node_count() - 2)));
    SCOPED_TRACE(describe(network) + " lose=" + std::to_string(lose));
    for (const Model model : all_models) {
      if (&links_that_count(network, model) != &network) continue;
      int failing = 0;
      while (oracle.holds(model, failing, lose)) ++failing;
      if (failing > 0)
        certified::expect_yes(network, under(Threat(model, failing - 1).losing(lose), Inquiry()));
      for (int faults = std::max(failing - 1, 0); faults <= failing; ++faults) {
        SCOPED_TRACE(std::string(to_string(model)) + " f=" + std::to_string(faults));
        const Threat threat = Threat(model, faults).losing(lose);
        visit({network, graph, fault_question(threat), faults < failing,
               [&](const Solution& solution) { return is_witness(network, solution, threat); }});
      }
    }
    const int s = 1 + static_cast<int>(random.below(4));
    int failing = 1;
    while (oracle.robust_after_losing(lose, failing, s)) ++failing;
    certified::expect_robust(network, failing - 1, s, lose);
    for (int r = std::max(failing - 1, 1); r <= failing; ++r) {
      SCOPED_TRACE("r=" + std::to_string(r) + " s=" + std::to_string(s));
      visit({network, graph, robustness_question(r, s, lose), r < failing, [&](const Solution& solution) {
               return !find_robustness_flaw_after_losses(network, groups_of(solution), r, s, lose);
             }});
    }
  }
}

Network dense_network(Random& random, std::size_t least, std::size_t most) {
  return random_network(random, least + random.below(most - least + 1), 0.6 + 0.45 * random.unit());
}

TEST(DeadNodes, TheSearchIsExact) {
  const auto expect = [](const Case& test) { expect_exact(test, search_alone(test.graph, test.question)); };
  for_each_loss_case(1, 150, 3, 9, expect);
  for_each_loss_case(2, 100, 7, 10, expect, dense_network);
  for_each_loss_case(3, 150, 3, 9, expect, parallel_network);
  for_each_loss_case(4, 4, 13, 13, expect, dense_network);
  for_each_loss_case(5, 20, 9, 11, expect, varied_one_way_ring);
}

TEST(DeadNodes, TheSearchIsExactWithSymmetrySizesAndPieces) {
  const auto expect = [](const Case& test) {
    const Symmetry symmetry = find_symmetry(test.graph, Deadline());
    const Sizes sizes = SizeBound(test.graph).proved(test.question);
    ASSERT_TRUE(sizes.both_fit || test.holds);
    expect_exact(test, search_alone(test.graph, test.question, sizes.least, symmetry));
    expect_exact(test, search_in_pieces(test, symmetry, [](Subproblem&) {}));
  };
  for_each_loss_case(5, 60, 6, 10, expect, symmetric_network);
  for_each_loss_case(6, 3, 13, 13, expect, symmetric_network);
}

TEST(DeadNodes, AreRemovedOnesWhereTheBudgetIsOnRemovalsOrNothing) {
  const auto expect = [](const Case& test) {
    std::optional<Solution> solution = search_alone(test.graph, with_dead_as_removed(test.question, {}));
    if (solution) solution = with_fewest_dead(test.graph, test.question, *solution);
    expect_exact(test, solution);
  };
  for_each_loss_case(7, 100, 3, 9, expect, dense_network);
  for_each_loss_case(8, 100, 3, 9, expect, parallel_network);
  for_each_loss_case(9, 2, 13, 13, expect, dense_network);
}

TEST(DeadNodes, OneSidedMethodsAreSound) {
  std::array<int, 6> settled{};
  const auto expect = [&](const Case& test) {
    SizeBound sizes(test.graph);
    Workers workers(1);
    sizes.certify(test.question, workers, Deadline());
    const std::array proofs{!sizes.proved(test.question).both_fit,
                            grows_from_clique(test.graph, test.question, 0),
                            reach_from_cliques(test.graph, test.question, 1'000'000) == Reached::all};
    for (std::size_t method = 0; method < proofs.size(); ++method) {
      EXPECT_TRUE(test.holds || !proofs[method]) << method;
      settled[method] += proofs[method] ? 1 : 0;
    }
    if (const auto solution = isolate_weakest_node(test.network, test.question)) {
      EXPECT_TRUE(test.is_real(*solution));
      ++settled[3];
    }
    if (const auto solution = split_too_few_survivors(test.network, test.question)) {
      EXPECT_TRUE(test.is_real(*solution));
      ++settled[5];
    }
    if (test.question.relief == Relief::local_removal) return;
    if (Annealer annealer(test.graph, test.question, Random(1)); annealer.run(30'000, Deadline())) {
      EXPECT_TRUE(test.is_real(annealer.solution()));
      ++settled[4];
    }
  };
  for_each_loss_case(10, 80, 5, 10, expect, dense_network);
  for_each_loss_case(11, 60, 4, 9, expect, parallel_network);
  for_each_loss_case(12, 3, 13, 13, expect, dense_network);
  for (const int count : settled) EXPECT_GT(count, 50);
}

TEST(DeadNodes, MayBeTrusted) {
  Random random(13);
  std::array<int, 2> verdicts{};
  for (int index = 0; index < 400 * more_cases(); ++index) {
    const Network network = dense_network(random, 5, 10);
    const auto last = static_cast<NodeId>(network.node_count() - 1);
    const Threat threat({.model = all_models[index % all_models.size()],
                         .faults = 1 + static_cast<std::uint32_t>(random.below(3)),
                         .lose = 1,
                         .trusted = {static_cast<NodeId>(random.below(last)), last}});
    const Trust trust(threat.trusted());
    const Question question = fault_question(threat);
    bool holds = !try_every_set(network, question.without_losses(), trust);
    for (NodeId dead = 0; holds && dead <= last; ++dead) {
      const std::vector<NodeId> survivors = survivors_of(network, std::array{dead});
      holds = !try_every_set(remainder_of(network, survivors), question.without_losses(),
                             Trust(trust.places_in(survivors)));
    }
    const std::optional<Solution> solution = search_alone(Graph(network, trust), question);
    ASSERT_EQ(!solution, holds) << describe(network) << index;
    EXPECT_TRUE(!solution || is_witness(network, *solution, threat));
    ++verdicts[holds ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(verdicts), 50);
}

TEST(DeadNodes, LeaveACompleteNetworkWhatASmallerOneTolerates) {
  for (const Model model : all_models) {
    for (const std::uint32_t lose : {1, 10, 27, 28}) {
      const ToleranceResult found = certified::tolerance_under(clique(30), Threat(model).losing(lose));
      EXPECT_TRUE(found.exact());
      EXPECT_EQ(found.tolerates, certified::tolerance(clique(30 - lose), model).tolerates)
          << to_string(model) << lose;
    }
  }
}

TEST(DeadNodes, RobustnessMatchesBruteForce) {
  Random random(14);
  for (int index = 0; index < 60; ++index) {
    const Network network = index % 3 == 0 ? parallel_network(random, 4, 8) : dense_network(random, 4, 9);
    const Oracle oracle(network);
    const auto lose = 1 + static_cast<std::uint32_t>(random.below(2));
    const auto is_robust = [&](std::uint32_t r, std::uint32_t s) {
      return oracle.robust_after_losing(static_cast<int>(lose), static_cast<int>(r), static_cast<int>(s));
    };
    SCOPED_TRACE(describe(network));
    const RobustnessResult found = certified::robustness(network, lose);
    ASSERT_TRUE(found.exact());
    EXPECT_TRUE(is_robust(found.r, found.s.value()) && !is_robust(found.r + 1, 1));
    EXPECT_TRUE(found.s == network.node_count() || !is_robust(found.r, *found.s + 1));
    EXPECT_EQ(check_robustness_with_losses(network, lose, 2, 2).verdict == Verdict::holds, is_robust(2, 2));
    if (is_robust(2, 2)) certified::expect_robust(network, 2, 2, lose);
  }
}

}  // namespace
}  // namespace iabc::testing
