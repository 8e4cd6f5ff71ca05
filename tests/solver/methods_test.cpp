// Each method alone against brute force.
#include <gtest/gtest.h>

#include <cmath>

#include "solver/annealer.hpp"
#include "solver/core.hpp"
#include "solver/eigenvalue.hpp"
#include "solver/exhaustive.hpp"
#include "solver/explorer.hpp"
#include "solver/linear.hpp"
#include "solver/size_bound.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/oracle.hpp"

namespace iabc::testing {
namespace {

using namespace solver;

struct Case {
  const Network& network;
  const Graph& graph;
  Question question;
  bool holds;
  std::function<bool(const Solution&)> is_real;
};

void for_each_case(std::uint64_t seed, int count, std::size_t least, std::size_t most,
                   const std::function<void(const Case&)>& visit) {
  Random random(seed);
  std::array<int, 2> verdicts{};
  for (int index = 0; index < count; ++index) {
    const Network network = varied_network(random, least, most);
    const Graph graph(network);
    const Oracle oracle(network);
    SCOPED_TRACE(describe(network));
    for (const Model model : all_models) {
      const int faults = static_cast<int>(random.below(network.node_count() / 3 + 2));
      SCOPED_TRACE(std::string(to_string(model)) + " f=" + std::to_string(faults));
      const bool holds = oracle.holds(model, faults);
      ++verdicts[holds ? 1 : 0];
      visit({network, graph, fault_question(model, faults), holds, [&](const Solution& solution) {
               return !find_flaw(network, to_witness(network, solution, faults), model, faults);
             }});
    }
    const int r = 1 + static_cast<int>(random.below(network.node_count() / 2));
    const int s = 1 + static_cast<int>(random.below(network.node_count()));
    SCOPED_TRACE("r=" + std::to_string(r) + " s=" + std::to_string(s));
    visit({network, graph, robustness_question(r, s), oracle.robust(r, s), [&](const Solution& solution) {
             return !find_robustness_flaw(network, to_witness(network, solution, r), r, s);
           }});
  }
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), count / 2) << "the cases must mix both verdicts";
}

void expect_exact(const Case& test, const std::optional<Solution>& solution) {
  ASSERT_EQ(!solution, test.holds);
  EXPECT_TRUE(!solution || test.is_real(*solution));
}

std::optional<Solution> search_alone(const Graph& graph, const Question& question, int least_size = 1) {
  Search search(graph, question);
  Subproblem path;
  const auto outcome = search.run(path, least_size, std::uint64_t{1} << 60U, Deadline());
  return outcome == Search::Outcome::solved ? std::optional(search.solution()) : std::nullopt;
}

TEST(Methods, EnumerationIsExact) {
  for_each_case(1, 600, 2, 10,
                [](const Case& test) { expect_exact(test, try_every_set(test.network, test.question)); });
}

TEST(Methods, SearchIsExact) {
  for_each_case(2, 1500, 2, 11,
                [](const Case& test) { expect_exact(test, search_alone(test.graph, test.question)); });
}

TEST(Methods, SearchIsExactWhenSplitAndResumedEverywhere) {
  for_each_case(3, 400, 6, 11, [](const Case& test) {
    std::vector<Subproblem> open{{}};
    std::optional<Solution> solution;
    Search search(test.graph, test.question);
    while (!open.empty() && !solution) {
      Subproblem path = open.back();
      open.pop_back();
      const auto outcome = search.run(path, 1, 1, Deadline());
      if (outcome == Search::Outcome::solved) solution = search.solution();
      if (outcome != Search::Outcome::paused) continue;
      std::vector<Subproblem> parts{path};
      split_into(parts, 3);
      open.insert(open.begin(), parts.begin(), parts.end());
    }
    expect_exact(test, solution);
  });
}

TEST(Methods, LinearChecksFindOnlyRealFailures) {
  int found = 0;
  for_each_case(4, 400, 2, 9, [&](const Case& test) {
    for (const auto& solution :
         {isolate_weakest_node(test.network, test.question), split_source_components(test.network)}) {
      found += solution ? 1 : 0;
      EXPECT_TRUE(!solution || (test.is_real(*solution) && !test.holds));
    }
  });
  EXPECT_GT(found, 400);
}

TEST(Methods, AnnealingFindsOnlyRealFailuresAndNearlyAllOfThem) {
  int failing = 0;
  int found = 0;
  for_each_case(5, 150, 5, 10, [&](const Case& test) {
    Annealer annealer(test.graph, test.question, Random(1));
    failing += test.holds ? 0 : 1;
    if (!annealer.run(30'000, Deadline())) return;
    ++found;
    EXPECT_TRUE(test.is_real(annealer.solution()));
  });
  EXPECT_GT(found, failing * 9 / 10);
}

TEST(Methods, CoreProvesOnlyWhatHolds) {
  int proved = 0;
  for_each_case(9, 1200, 3, 10, [&](const Case& test) {
    for (const NodeId rank : {0, 1, 4}) {
      if (!grows_from_clique(test.graph, test.question, rank)) continue;
      proved += test.question.threshold > 0 ? 1 : 0;
      EXPECT_TRUE(test.holds);
    }
  });
  EXPECT_GT(proved, 300);
}

TEST(Methods, SizeBoundLosesNoFailure) {
  int proved_by_spectrum = 0;
  for_each_case(6, 500, 4, 11, [&](const Case& test) {
    SizeBound sizes(test.graph);
    const int by_degree = sizes.least_size(test.question);
    Workers workers(1);
    sizes.certify(workers, Deadline());
    ASSERT_TRUE(sizes.is_certified());
    const int least = sizes.least_size(test.question);
    const auto size = static_cast<int>(test.graph.size());
    proved_by_spectrum += 2 * least > size && 2 * by_degree <= size ? 1 : 0;
    expect_exact(test, search_alone(test.graph, test.question, least));
  });
  EXPECT_GT(proved_by_spectrum, 20);
}

TEST(Methods, EigenvalueIsCertifiedOnlyFromAbove) {
  Workers workers(2);
  const Network network = ring(500, 1);
  const Graph graph(network);
  const double exact = 2 * std::cos(2 * M_PI / 500);
  EXPECT_LE(estimate_eigenvalue(graph), exact + 1e-9);
  EXPECT_TRUE(is_eigenvalue_below(graph, exact + 1e-6, workers, Deadline()));
  EXPECT_FALSE(is_eigenvalue_below(graph, exact - 1e-9, workers, Deadline()));
}

// Sparse rings are where the search ends early for lack of one cheap side.
TEST(Methods, SearchIsExactOnThinnedRings) {
  Random random(7);
  for (int index = 0; index < 150; ++index) {
    std::vector<Link> links = ring(12, 3 + static_cast<NodeId>(random.below(3))).links();
    std::erase_if(links, [&](Link) { return random.chance(0.04); });
    const Network network(12, links);
    for (const int faults : {2, 3, 4}) {
      const Question question = fault_question(Model::link, faults);
      EXPECT_EQ(!search_alone(Graph(network), question), !try_every_set(network, question))
          << describe(network);
    }
  }
}

TEST(Methods, ThreadsAgreeWithOneSearch) {
  Random random(8);
  Workers workers(2);
  for (int index = 0; index < 6; ++index) {
    const Network network = random_network(random, 44, 0.5);
    const Graph graph(network);
    const Question question = fault_question(Model::link, 6 + index % 3);
    ThreadExplorer explorer(graph, workers);
    std::vector<Subproblem> open{{}};
    std::optional<Solution> solution;
    while (!open.empty() && !solution)
      solution = explorer.explore({question, 1, least_shared_effort}, open, Deadline());
    EXPECT_EQ(!solution, !search_alone(graph, question));
  }
}

}  // namespace
}  // namespace iabc::testing
