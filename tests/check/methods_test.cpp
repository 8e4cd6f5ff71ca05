// Each method alone against brute force.
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <set>

#include "check/methods/annealer.hpp"
#include "check/methods/core.hpp"
#include "check/methods/eigenvalue.hpp"
#include "check/methods/eigenvectors.hpp"
#include "check/methods/exhaustive.hpp"
#include "check/methods/explorer.hpp"
#include "check/methods/learner.hpp"
#include "check/methods/linear.hpp"
#include "check/methods/local_annealer.hpp"
#include "check/methods/size_bound.hpp"
#include "check/methods/spectral_start.hpp"
#include "tests/check/cases.hpp"

namespace iabc::testing {
namespace {

using namespace solver;

TEST(Methods, EnumerationIsExact) {
  const auto expect = [](const Case& test) {
    expect_exact(test, try_every_set(test.network, test.question));
  };
  for_each_case(1, 300, 2, 10, expect);
  for_each_case(1, 200, 2, 9, expect, parallel_network);
}

TEST(Methods, SearchIsExact) {
  const auto expect = [](const Case& test) { expect_exact(test, search_alone(test.graph, test.question)); };
  for_each_case(2, 700, 2, 11, expect);
  for_each_case(2, 20, 13, 14, expect);
  for_each_case(2, 700, 2, 11, expect, parallel_network);
  for_each_case(2, 20, 13, 14, expect, parallel_network);
}

TEST(Methods, SearchIsExactWhenSplitAndResumedEverywhere) {
  for_each_case(3, 200, 6, 11,
                [](const Case& test) { expect_exact(test, search_in_pieces(test, {}, [](Subproblem&) {})); });
}

TEST(Methods, ClauseLearningIsExactInSlices) {
  const auto expect = [](const Case& test) {
    Learner learner(test.graph, test.question, find_symmetry(test.graph, Deadline()),
                    SizeBound(test.graph).proved(test.question).least);
    Verdict verdict = Verdict::undecided;
    for (std::uint64_t effort = 1; verdict == Verdict::undecided; effort *= 4)
      verdict = learner.run(effort, Deadline());
    expect_exact(test, verdict == Verdict::fails ? std::optional(learner.solution()) : std::nullopt);
  };
  for_each_case(10, 60, 2, 10, expect);
  for_each_case(10, 10, 13, 13, expect);
  for_each_case(10, 100, 2, 10, expect, parallel_network);
  for_each_case(10, 12, 13, 13, expect, symmetric_network);
}

TEST(Methods, LemmasCarryOverOnlyToTheirOwnFormula) {
  Lemmas lemmas{1, {1, 0, -1, 0}};
  int carried = 0;
  for_each_case(12, 6, 13, 13, [&](const Case& test) {
    const Symmetry symmetry = find_symmetry(test.graph, Deadline());
    for (std::uint64_t effort = 20'000;; effort *= 3) {
      Learner learner(test.graph, test.question, symmetry, 1);
      learner.remember_in(lemmas);
      carried += lemmas.literals.empty() ? 0 : 1;
      const Verdict verdict = learner.run(effort, Deadline());
      if (verdict != Verdict::undecided)
        return expect_exact(test,
                            verdict == Verdict::fails ? std::optional(learner.solution()) : std::nullopt);
    }
  });
  EXPECT_GT(carried, 10);
}

TEST(Methods, RefutedMembersAreInNoSolution) {
  int refuted = 0;
  for_each_case(11, 40, 9, 13, [&](const Case& test) {
    Workers workers(1);
    ThreadExplorer explorer(test.graph, workers);
    std::vector<Subproblem> open{{}};
    std::vector<NodeId> nodes;
    while (!open.empty() && !explorer.explore({test.question, 1, 1, true}, open, Deadline())) {
      if (refuted_members(open).size() > 1) split_into(open, 3);
      if (!open.empty()) nodes = refuted_members(open);
    }
    for (const NodeId node : nodes) {
      Subproblem path{{node, role::left, 0}};
      EXPECT_EQ(Search(test.graph, test.question, {}).run(path, 1, ~0U, Deadline()), Search::Outcome::closed);
      ++refuted;
    }
  });
  EXPECT_GT(refuted, 100);
}

TEST(Methods, LinearChecksFindOnlyRealFailures) {
  int found = 0;
  for_each_case(4, 200, 2, 9, [&](const Case& test) {
    for (const auto& solution :
         {isolate_weakest_node(test.network, test.question), split_source_components(test.network)}) {
      found += solution ? 1 : 0;
      EXPECT_TRUE(!solution || (test.is_real(*solution) && !test.holds));
    }
  });
  EXPECT_GT(found, 200);
}

TEST(Methods, OneSidedMethodsAreSoundOverParallelLinks) {
  std::array<int, 4> settled{};
  for_each_case(
      17, 300, 3, 13,
      [&](const Case& test) {
        if (test.question.relief == Relief::local_removal) return;
        Annealer annealer(test.graph, test.question, Random(1));
        const std::array found{
            isolate_weakest_node(test.network, test.question),
            annealer.run(10'000, Deadline()) ? std::optional(annealer.solution()) : std::nullopt,
            SpectralStart(test.graph, test.question)
                .run(leading_eigenvectors(test.graph), 100'000, Deadline())};
        for (std::size_t method = 0; method < found.size(); ++method) {
          settled[method] += found[method] ? 1 : 0;
          EXPECT_TRUE(!found[method] || test.is_real(*found[method])) << method;
        }
        const bool grows = grows_from_clique(test.graph, test.question, 0);
        settled[3] += grows ? 1 : 0;
        EXPECT_TRUE(!grows || test.holds);
        expect_exact(test, search_alone(test.graph, test.question, 1, find_symmetry(test.graph, Deadline())));
      },
      parallel_network);
  EXPECT_GT(std::ranges::min(settled), 50);
}

TEST(Methods, LocalAnnealingFindsOnlyRealFailuresAndNearlyAllOfThem) {
  int failing = 0;
  int found = 0;
  for_each_case(18, 150, 6, 11, [&](const Case& test) {
    if (test.question.relief != Relief::local_removal) return;
    LocalAnnealer annealer(test.graph, test.question, Random(1));
    failing += test.holds ? 0 : 1;
    if (!annealer.run(100'000, Deadline())) return;
    ++found;
    EXPECT_TRUE(test.is_real(annealer.solution()));
  });
  EXPECT_GT(found, std::max(failing * 8 / 10, 50));
}

// Beyond brute force, where the bounds of the search have most to do.
TEST(Methods, SearchAndClauseLearningAgreeOnLocalRemovals) {
  Random random(19);
  int only_local = 0;
  for (int index = 0; index < 40; ++index) {
    const Network network = (index % 4 == 0 ? symmetric_network : varied_network)(random, 16, 22);
    const Graph graph(network);
    const Symmetry symmetry = find_symmetry(graph, Deadline());
    for (std::uint32_t faults = 1; faults < 4; ++faults) {
      const Question question = fault_question(Threat(Model::node_local, faults));
      const auto solution = search_alone(graph, question, 1, symmetry);
      ASSERT_EQ(Learner(graph, question, {}, 1).run(std::uint64_t{1} << 50U, Deadline()),
                solution ? Verdict::fails : Verdict::holds)
          << describe(network);
      if (!solution) continue;
      EXPECT_TRUE(is_witness(network, *solution, Threat(Model::node_local, faults)));
      only_local += search_alone(graph, fault_question(Threat(Model::node, faults))) ? 0 : 1;
      break;
    }
  }
  EXPECT_GT(only_local, 0);
}

TEST(Methods, AnnealingFindsOnlyRealFailuresAndNearlyAllOfThem) {
  int failing = 0;
  int found = 0;
  for_each_case(5, 150, 5, 10, [&](const Case& test) {
    if (test.question.relief == Relief::local_removal) return;
    Annealer annealer(test.graph, test.question, Random(1));
    failing += test.holds ? 0 : 1;
    if (!annealer.run(30'000, Deadline())) return;
    ++found;
    EXPECT_TRUE(test.is_real(annealer.solution()));
  });
  EXPECT_GT(found, failing * 9 / 10);
}

TEST(Methods, AnnealingGoesOnFromItsProgress) {
  int found = 0;
  for_each_case(12, 40, 8, 11, [&](const Case& test) {
    if (test.question.relief == Relief::local_removal) return;
    Annealer::Progress progress;
    for (int slice = 0; slice < 100; ++slice) {
      Annealer annealer(test.graph, test.question, Random(slice));
      annealer.resume(progress);
      if (annealer.run(1, Deadline()) || (slice % 2 == 0 && annealer.run(600, Deadline()))) {
        EXPECT_TRUE(test.is_real(annealer.solution()));
        found += slice > 0 ? 1 : 0;
        return;
      }
      progress = annealer.progress();
    }
    EXPECT_GT(progress.restarts, 4U);
  });
  EXPECT_GT(found, 10);
}

std::optional<Solution> spectral_start_alone(const Graph& graph, const Question& question) {
  return SpectralStart(graph, question).run(leading_eigenvectors(graph), std::uint64_t{1} << 50U, Deadline());
}

TEST(Methods, SpectralStartsFindOnlyRealFailures) {
  int found = 0;
  for_each_case(13, 20, 13, 13, [&](const Case& test) {
    if (test.question.relief == Relief::local_removal) return;
    const auto solution = spectral_start_alone(test.graph, test.question);
    found += solution ? 1 : 0;
    EXPECT_TRUE(!solution || (test.is_real(*solution) && !test.holds));
  });
  EXPECT_GT(found, 30);
}

TEST(Methods, SpectralStartsFindPlantedGroups) {
  Random random(14);
  for (const auto& [left, right] : {std::pair<NodeId, NodeId>(200, 200), {40, 60}, {100, 400}}) {
    std::vector<Link> links;
    for (NodeId node = 0; node < 600; ++node) {
      const NodeId first = node >= left && node < left + right ? left : 0;
      const NodeId size = node < left ? left : (node < left + right ? right : 600);
      std::set<NodeId> senders{node};
      while (senders.size() < 7)
        senders.insert(senders.size() < 5 ? first + random.below(size) : random.below(600));
      for (const NodeId sender : senders) links.push_back({sender, node});
    }
    const Network network(600, links);
    const auto solution = spectral_start_alone(Graph(network), fault_question(Threat(Model::link_local, 1)));
    EXPECT_TRUE(is_witness(network, solution.value_or(Solution()), Threat(Model::link_local, 1))) << left;
  }
}

TEST(Methods, CoreProvesOnlyWhatHolds) {
  int proved = 0;
  for_each_case(9, 400, 3, 10, [&](const Case& test) {
    for (const NodeId rank : {0, 1, 4}) {
      if (!grows_from_clique(test.graph, test.question, rank)) continue;
      proved += test.question.threshold > 0 ? 1 : 0;
      EXPECT_TRUE(test.holds);
    }
  });
  EXPECT_GT(proved, 300);
}

/// A clique, and nodes with few links to earlier ones, so that it often turns on the budget.
Network barely_grown_network(Random& random, std::size_t least, std::size_t most) {
  const auto size = static_cast<NodeId>(least + random.below(most - least + 1));
  const auto core = static_cast<NodeId>(3 + random.below(5));
  std::vector<Link> links = clique(core).links();
  const std::uint64_t senders = 2 + random.below(3);
  for (NodeId node = core; node < size; ++node) {
    for (std::uint64_t count = senders + random.below(2); count > 0; --count)
      links.push_back({static_cast<NodeId>(random.below(node)), node});
    links.push_back({static_cast<NodeId>(core + random.below(size - core)), node});
  }
  return {size, links, Direction::undirected};
}

TEST(Methods, ReachProvesOnlyWhatHoldsAndMoreThanGrowth) {
  int beyond_growth = 0;
  const auto expect = [&](const Case& test) {
    const bool proved = reach_from_cliques(test.graph, test.question, 10'000'000) == Reached::all;
    EXPECT_TRUE(test.holds || !proved);
    EXPECT_TRUE(test.holds || reach_from_cliques(test.graph, test.question, 60) != Reached::all);
    const bool grows = grows_from_clique(test.graph, test.question, 0);
    EXPECT_TRUE(proved || !grows);
    beyond_growth += proved && !grows && test.question.budget > 0 ? 1 : 0;
  };
  for_each_case(19, 600, 3, 10, expect);
  for_each_case(19, 400, 3, 10, expect, parallel_network);
  for_each_case(19, 500, 8, 11, expect, barely_grown_network);
  for_each_case(19, 15, 13, 14, expect, barely_grown_network);
  EXPECT_GT(beyond_growth, 100);
}

TEST(Methods, SizeBoundLosesNoFailure) {
  std::map<SizeBound::Strength, int> proved;
  const auto expect = [&](const Case& test) {
    SizeBound bound(test.graph);
    Workers workers(1);
    ASSERT_TRUE(bound.certify(test.question, workers, Deadline()));
    const Sizes sizes = bound.proved(test.question);
    if (!sizes.both_fit) ++proved[bound.strength_needed(test.question)];
    expect_exact(test, sizes.both_fit ? search_alone(test.graph, test.question, sizes.least) : std::nullopt);
  };
  for_each_case(6, 400, 4, 11, expect);
  for_each_case(6, 15, 13, 13, expect);
  for_each_case(6, 400, 4, 11, expect, parallel_network);
  for_each_case(6, 15, 13, 13, expect, symmetric_network);
  // Too large for brute force, but only such networks mix well enough for the bound on two sets to matter.
  Random random(6);
  const Network network = random_network(random, 40, 0.7);
  const Graph graph(network);
  for (std::uint32_t faults = 4; faults < 10; ++faults) {
    const Question question = fault_question(Threat(Model::node, faults));
    SizeBound bound(graph);
    Workers workers(1);
    bound.certify(question, workers, Deadline());
    if (bound.proved(question).both_fit) continue;
    ++proved[bound.strength_needed(question)];
    EXPECT_FALSE(search_alone(graph, question));
  }
  for (const auto method : {SizeBound::degrees, SizeBound::one_eigenvalue, SizeBound::both_eigenvalues})
    EXPECT_GT(proved[method], 0) << method;
}

TEST(Methods, MixingBoundHoldsForAllDisjointSets) {
  Random random(15);
  int telling = 0;
  for (int index = 0; index < 10; ++index) {
    const Network network = varied_network(random, 13, 13);
    const Graph graph(network);
    const double sigma = std::sqrt(estimate_eigenvalue(graph, Matrix::squared) + 1e-6);
    std::map<std::pair<int, int>, int> fewest;
    for (unsigned members = 1; members < 1U << 13U; ++members) {
      std::vector<int> sent;
      for (NodeId node = 0; node < 13; ++node) {
        if ((members >> node & 1U) == 0)
          sent.push_back(static_cast<int>(std::ranges::count_if(
              graph.receivers(node), [&](NodeId to) { return (members >> to & 1U) != 0; })));
      }
      std::ranges::sort(sent);
      for (int outsiders = 0, links = 0; outsiders < std::ssize(sent); ++outsiders) {
        links += sent[outsiders];
        int& least = fewest.try_emplace({std::popcount(members), outsiders + 1}, links).first->second;
        least = std::min(least, links);
      }
    }
    for (const auto& [sizes, links] : fewest) {
      EXPECT_FALSE(Mixing(graph).exceeds(sizes.first, sizes.second, sigma, links)) << describe(network);
      telling += Mixing(graph).exceeds(sizes.first, sizes.second, sigma, links / 2.0) ? 1 : 0;
    }
  }
  EXPECT_GT(telling, 50);
}

TEST(Methods, EigenvaluesAreCertifiedOnlyFromAbove) {
  Workers workers(2);
  const Network network = ring(500, 1);
  const Graph graph(network);
  for (const auto& [matrix, exact] :
       {std::pair(Matrix::symmetric_part, 2 * std::cos(2 * M_PI / 500)), {Matrix::squared, 4.0}}) {
    EXPECT_LE(estimate_eigenvalue(graph, matrix), exact + 1e-9);
    EXPECT_TRUE(is_eigenvalue_below(graph, matrix, exact + 1e-5, workers, Deadline()));
    EXPECT_FALSE(is_eigenvalue_below(graph, matrix, exact - 1e-9, workers, Deadline()));
  }
  Random random(16);
  for (int index = 0; index < 30; ++index) {
    const Network directed = varied_network(random, 5, 20);
    const double estimate = estimate_eigenvalue(Graph(directed), Matrix::squared);
    EXPECT_TRUE(is_eigenvalue_below(Graph(directed), Matrix::squared, estimate + 0.01, workers, Deadline()));
    EXPECT_FALSE(is_eigenvalue_below(Graph(directed), Matrix::squared, estimate - 0.01, workers, Deadline()));
  }
}

// Sparse rings are where the search ends early for lack of one cheap side.
TEST(Methods, SearchIsExactOnThinnedRings) {
  Random random(7);
  for (int index = 0; index < 150; ++index) {
    std::vector<Link> links = ring(12, 3 + static_cast<NodeId>(random.below(3))).links();
    std::erase_if(links, [&](Link) { return random.chance(0.04); });
    const Network network(12, links);
    for (const int faults : {2, 3, 4}) {
      const Question question = fault_question(Threat(Model::link, faults));
      EXPECT_EQ(!search_alone(Graph(network), question), !try_every_set(network, question))
          << describe(network);
    }
  }
}

TEST(Methods, SearchIsExactInStrides) {
  int in_strides = 0;
  const auto expect = [&](const Case& test) {
    in_strides += style_for(test.graph, test.question).takes_strides ? 1 : 0;
    expect_exact(test, search_alone(test.graph, test.question));
  };
  for_each_case(36, 60, 9, 13, expect, varied_one_way_ring);
  EXPECT_GT(in_strides, 60);
}

// Effort is counted and not timed. Without strides it takes a hundred times this limit.
TEST(Methods, StridesSettleAWideOneWayRing) {
  const Network network = ring(60, 15, Direction::directed);
  const Graph graph(network);
  const Symmetry symmetry = find_symmetry(graph, Deadline());
  Search search(graph, fault_question(Threat(Model::node, 6)), symmetry);
  Subproblem path;
  ASSERT_EQ(search.run(path, 1, 100'000'000, Deadline()), Search::Outcome::closed);
  certified::expect_yes(network, {.model = Model::node, .faults = 6});
}

TEST(Methods, ThreadsAgreeWithOneSearch) {
  Random random(8);
  Workers workers(2);
  for (int index = 0; index < 6; ++index) {
    const Network network = random_network(random, 44, 0.5);
    const Graph graph(network);
    const Question question = fault_question(Threat(Model::link, 6 + index % 3));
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
