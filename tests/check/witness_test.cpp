#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <set>

#include "iabc/check.hpp"
#include "tests/check/certified.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

/// Visits each way to keep all but at most `most` of the links, until `visit` returns false.
bool for_each_removal(const std::vector<Link>& links, std::size_t most, std::size_t from,
                      const std::function<bool(const std::vector<Link>&)>& visit) {
  if (!visit(links)) return false;
  for (std::size_t index = from; most > 0 && index < links.size(); ++index) {
    std::vector<Link> fewer = links;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(index));
    if (!for_each_removal(fewer, most - 1, index, visit)) return false;
  }
  return true;
}

/// Condition S by its definition: every link-reduced graph has one source component.
bool condition_s(const Network& network, std::size_t faults) {
  const std::size_t size = network.node_count();
  return for_each_removal(network.links(), faults, 0, [&](const std::vector<Link>& sound) {
    const std::function<bool(NodeId, const std::vector<Link>&)> reduce = [&](NodeId node,
                                                                             const std::vector<Link>& kept) {
      if (node == size) return components(Network(size, kept)).sources.size() == 1;
      std::vector<Link> incoming = sound;
      std::erase_if(incoming, [&](Link link) { return link.to != node; });
      return for_each_removal(incoming, faults, 0, [&](std::vector<Link> left) {
        left.insert(left.end(), kept.begin(), kept.end());
        return reduce(node + 1, left);
      });
    };
    return reduce(0, {});
  });
}

TEST(Witnesses, ConditionsSAndPAgree) {
  std::array<int, 2> holding{};
  const auto compare = [&](const Network& network) {
    for (const std::uint32_t faults : {0, 1}) {
      const CheckResult result = certified::check(network, faults);
      ASSERT_EQ(condition_s(network, faults), !result.witness) << describe(network);
      holding[faults] += result.witness ? 0 : 1;
      EXPECT_TRUE(!result.witness ||
                  components(link_reduced_graph(network, *result.witness, faults)).sources.size() >= 2);
    }
  };
  for_each_network(4, Direction::directed, compare);
  Random random(21);
  for (int index = 0; index < 12; ++index) compare(random_network(random, 5, 0.85));
  compare(paper_example());
  EXPECT_GT(holding[1], 3);
}

TEST(Witnesses, VerifierRejectsEveryKindOfFlaw) {
  const Network network = paper_example();
  const Witness real{{4}, {0, 1, 2, 3}, {{1, 4}}, {}};
  EXPECT_EQ(find_flaw(network, real, Model::link, 2), std::nullopt);
  EXPECT_TRUE(find_flaw(network, real, Model::link, 1));
  EXPECT_TRUE(find_flaw(network, real, Model::node, 2));
  for (const Witness& flawed : std::vector<Witness>{{{}, {0, 1, 2, 3}, {}, {}},
                                                    {{4}, {0, 1, 2, 3}, {}, {}},
                                                    {{4}, {0, 1, 2, 3, 4}, {{1, 4}}, {}},
                                                    {{4}, {0, 1, 2, 9}, {{1, 4}}, {}},
                                                    {{4}, {0, 1, 2, 3}, {{1, 4}, {0, 4}}, {}},
                                                    {{4}, {0, 1, 2, 3}, {{1, 4}, {2, 4}, {3, 4}}, {}},
                                                    {{4}, {0, 1, 2, 3}, {{1, 4}}, {0}}}) {
    EXPECT_TRUE(find_flaw(network, flawed, Model::link, 2));
  }
  EXPECT_TRUE(find_flaw(clique(3), {{0}, {1, 2}, {}, {0}}, Model::malicious, 1));
  EXPECT_TRUE(find_robustness_flaw(clique(3), {{0}, {1, 2}, {}, {}}, 2, 3));
  EXPECT_FALSE(find_robustness_flaw(clique(3), {{0}, {1, 2}, {}, {}}, 3, 1));
}

TEST(Components, MatchReachability) {
  Random random(22);
  for (int index = 0; index < 200; ++index) {
    const Network network = random_network(random, 8, 0.15);
    std::array<unsigned, 8> ancestors{1, 2, 4, 8, 16, 32, 64, 128};
    for (int pass = 0; pass < 8; ++pass) {
      for (const Link link : network.links()) ancestors[link.to] |= ancestors[link.from];
    }
    const std::set<unsigned> classes(ancestors.begin(), ancestors.end());
    const auto sources = std::ranges::count_if(
        classes, [&](unsigned set) { return std::ranges::count(ancestors, set) == std::popcount(set); });
    EXPECT_EQ(components(network).strong, classes.size());
    EXPECT_EQ(components(network).sources.size(), static_cast<std::size_t>(sources));
  }
  EXPECT_EQ(components(ring(300'000, 1)).strong, 1U);
}

}  // namespace
}  // namespace iabc::testing
