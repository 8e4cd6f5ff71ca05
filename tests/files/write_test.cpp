#include <gtest/gtest.h>

#include "core/support/temporary_folder.hpp"
#include "iabc/formats.hpp"

namespace iabc {
namespace {

TEST(Write, AddedLinksAreReadBackAmongParallelOnes) {
  const TemporaryFolder folder(::testing::TempDir());
  const std::vector<Link> added{{0, 1}, {0, 1}, {1, 2}};
  ReadOptions options;
  options.parallel = true;
  for (const Direction direction : {Direction::directed, Direction::undirected}) {
    const Network network =
        with_added_links({{"a", "b", "c"}, {{0, 1}, {2, 0}}, direction, {}, Repeats::keep}, added);
    for (const char* const name : {"/n.graphml", "/n.gml", "/n.dot", "/n.json"}) {
      write_network(network, folder.path() + name, {"", added});
      const LoadedNetwork loaded = read_network(folder.path() + name, options);
      EXPECT_EQ(loaded.network.links(), network.links()) << name;
      EXPECT_EQ(loaded.added, added) << name;
    }
  }
}

}  // namespace
}  // namespace iabc
