#include "check/methods/symmetry.hpp"

#include "tests/check/cases.hpp"

namespace iabc::testing {
namespace {

using namespace solver;

TEST(Symmetry, FindsRotationsReflectionsAndTwins) {
  const Symmetry of_ring = find_symmetry(Graph(ring(30, 4)), Deadline());
  EXPECT_EQ(of_ring.maps.size(), 60U);
  EXPECT_EQ(of_ring.orbits, std::vector<NodeId>(30, 0));
  EXPECT_TRUE(of_ring.twins.empty());
  const Symmetry of_parts = find_symmetry(Graph(complete_bipartite(3)), Deadline());
  EXPECT_EQ(of_parts.twins.size(), 2U);
  EXPECT_EQ(of_parts.maps.size(), 2U);
  // In the paper's example, the fifth node hears all of the clique but the first.
  const Symmetry of_example = find_symmetry(Graph(paper_example()), Deadline());
  EXPECT_EQ(of_example.orbits, (std::vector<NodeId>{0, 1, 1, 1, 4}));
  EXPECT_TRUE(find_symmetry(Graph(Network(3, {{0, 1}, {1, 2}})), Deadline()).orbits.empty());
}

TEST(Symmetry, SearchStaysExact) {
  const auto expect = [](const Case& test) {
    expect_exact(test, search_alone(test.graph, test.question, 1, find_symmetry(test.graph, Deadline())));
  };
  for_each_case(21, 500, 5, 11, expect, symmetric_network);
  for_each_case(21, 25, 13, 14, expect, symmetric_network);
}

// A path of iabc 0.1 does not say which of its decisions were second branches.
TEST(Symmetry, SearchStaysExactInPiecesThatForgetTheirRefutations) {
  Random random(22);
  for_each_case(
      22, 150, 8, 13,
      [&](const Case& test) {
        const double forgetting = random.chance(0.5) ? 0 : 0.2;
        expect_exact(test,
                     search_in_pieces(test, find_symmetry(test.graph, Deadline()), [&](Subproblem& path) {
                       if (!random.chance(forgetting)) return;
                       for (Decision& decision : path) decision.refuted = 0;
                     }));
      },
      symmetric_network);
}

// Too large for brute force, but deep enough for long paths to be mirrored.
TEST(Symmetry, ChangesNoVerdictOnLargerNetworksAndSavesWork) {
  Random random(23);
  std::array<std::uint64_t, 2> work{};
  for (int index = 0; index < 40; ++index) {
    const Network network = symmetric_network(random, 18, 26);
    const Graph graph(network);
    const std::array<Symmetry, 2> symmetries{Symmetry(), find_symmetry(graph, Deadline())};
    std::array outcomes{Search::Outcome::closed, Search::Outcome::closed};
    for (int level = 1; outcomes[0] == Search::Outcome::closed; ++level) {
      const Question question =
          index % 4 == 3 ? robustness_question(level, 3)
                         : fault_question(Threat(
                               std::array{Model::link, Model::node, Model::malicious}[index % 4], level));
      std::array<std::uint64_t, 2> spent{};
      for (const int which : {0, 1}) {
        Search search(graph, question, symmetries[which]);
        Subproblem path;
        outcomes[which] = search.run(path, 1, 30'000'000, Deadline());
        spent[which] = search.work();
      }
      EXPECT_TRUE(outcomes[1] != Search::Outcome::closed || !search_alone(graph, question, 1, symmetries[1]));
      // Two searches that both gave up show nothing.
      if (std::ranges::count(outcomes, Search::Outcome::paused) < 2)
        work = {work[0] + spent[0], work[1] + spent[1]};
      EXPECT_TRUE(outcomes[0] == outcomes[1] || outcomes[0] == Search::Outcome::paused) << describe(network);
    }
  }
  EXPECT_LT(2 * work[1], work[0]);
}

}  // namespace
}  // namespace iabc::testing
