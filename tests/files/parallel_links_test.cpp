#include <gtest/gtest.h>

#include <filesystem>

#include "core/support/temporary_folder.hpp"
#include "iabc/error.hpp"
#include "iabc/formats.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

ReadOptions keeping_repeats(std::optional<Direction> direction = {}) {
  ReadOptions options;
  options.parallel = true;
  options.direction = direction;
  return options;
}

/// From the first node to the second, and back.
std::pair<int, int> links_between(const std::string& bytes, const ReadOptions& options = keeping_repeats()) {
  const Network network = parse_network(bytes, options).network;
  return {network.multiplicity({0, 1}), network.multiplicity({1, 0})};
}

TEST(ParallelLinks, SurviveEveryWriter) {
  const TemporaryFolder folder((std::filesystem::temp_directory_path() / "iabc-test-").string());
  Random random(174);
  for (int index = 0; index < 25; ++index) {
    const Network network = parallel_network(random, 5, 9);
    for (const std::string format : {"edgelist", "csv", "graphml", "gml", "dot", "json", "matrix", "mtx"}) {
      const std::string path = folder.path() + "/network";
      write_network(network, path, {format, {}});
      ReadOptions options =
          keeping_repeats(index % 2 == 0 ? std::optional(network.direction()) : std::nullopt);
      options.format = format == "csv" ? "edgelist" : format;
      const Network again = read_network(path, options).network;
      ASSERT_EQ(again.link_count(), network.link_count()) << format << " " << describe(network);
      const auto renamed = [&](NodeId node) {
        return again.find(std::to_string(node + (format == "mtx" ? 1 : 0))).value_or(0);
      };
      for (const Link link : network.links())
        EXPECT_EQ(again.multiplicity({renamed(link.from), renamed(link.to)}), network.multiplicity(link))
            << format;
    }
  }
}

TEST(ParallelLinks, AreNeverMadeOfOneLinkListedFromBothEnds) {
  const ReadOptions two_way = keeping_repeats(Direction::undirected);
  EXPECT_EQ(links_between("from,to\na,b\nb,a\n", two_way), std::pair(1, 1));
  EXPECT_EQ(links_between("from,to\na,b\nb,a\na,b\n", two_way), std::pair(2, 2));
  EXPECT_EQ(links_between("from,to\na,b\nb,a\na,b\n"), std::pair(2, 1));
  EXPECT_EQ(links_between("graph { a -- b; b -- a }"), std::pair(2, 2));
  EXPECT_EQ(links_between("strict graph { a -- b; b -- a; a -- b }"), std::pair(1, 1));
  EXPECT_EQ(links_between("p edge 2 2\ne 1 2\ne 2 1\n"), std::pair(1, 1));
  EXPECT_EQ(links_between("*Vertices 2\n*Edgeslist\n1 2\n2 1\n"), std::pair(1, 1));
  EXPECT_EQ(links_between(R"({"directed": false, "multigraph": true, "nodes": [{"id": 0}, {"id": 1}],
      "adjacency": [[{"id": 1, "key": 0}, {"id": 1, "key": 1}], [{"id": 0, "key": 0}, {"id": 0, "key": 1}]]})"),
            std::pair(2, 2));
  EXPECT_EQ(links_between("import networkx as nx\nG = nx.Graph([(0, 1), (0, 1), (1, 2)])\n"),
            std::pair(1, 1));
  EXPECT_EQ(links_between("import networkx as nx\nG = nx.MultiGraph([(0, 1), (1, 0), (1, 2)])\n"),
            std::pair(2, 2));
  EXPECT_EQ(links_between("G = graph([0 3 1; 3 0 1; 1 1 0]);\n"), std::pair(1, 1));
}

TEST(ParallelLinks, EntriesCountLinksUnlessTheyAreWeights) {
  ReadOptions matrix = keeping_repeats();
  matrix.format = "matrix";
  EXPECT_EQ(links_between("0 2 1\n3 0 1\n1 0 0\n", matrix), std::pair(2, 3));
  EXPECT_EQ(links_between("3 -2 -1\n-2 2 0\n-1 0 1\n", matrix), std::pair(2, 2));
  EXPECT_THROW(links_between("0 0.5 1\n3 0 1\n1 0 0\n", matrix), InputError);
  ReadOptions heavy = keeping_repeats();
  matrix.min_weight = heavy.min_weight = 2;
  EXPECT_EQ(links_between("0 2 1\n3 0 1\n1 0 0\n", matrix), std::pair(1, 1));
  EXPECT_EQ(links_between("from,to,weight\na,b,1\na,b,2\na,b,3\n", heavy), std::pair(2, 0));
}

TEST(ParallelLinks, AreMergedWithoutTheOptionWhichTheNoteNames) {
  const LoadedNetwork loaded = parse_network("from,to\na,b\na,b\nb,a\n");
  EXPECT_EQ(loaded.network.link_count(), 2U);
  EXPECT_NE(loaded.notes.at(0).find("--parallel"), std::string::npos);
}

}  // namespace
}  // namespace iabc::testing
