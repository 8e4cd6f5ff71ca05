#include "iabc/network.hpp"

#include <gtest/gtest.h>

namespace iabc {
namespace {

TEST(Network, ItsListedLinksMakeItAgain) {
  for (const Direction direction : {Direction::directed, Direction::undirected}) {
    const Network network(4, {{0, 1}, {1, 0}, {2, 1}, {2, 1}, {3, 3}}, direction, {}, Repeats::keep);
    EXPECT_EQ(listed_links(network).size(), 4U);
    EXPECT_EQ(network.with_links(listed_links(network), direction).links(), network.links());
  }
}

TEST(Network, PairsWithinARadiusAreThoseThatAreThatClose) {
  Placement placement{Coordinates::plane, {{NAN, 0, 0}}};
  for (int step = 0; step < 200; ++step)
    placement.positions.push_back({step * 37 % 101 * 1.0, step * 53 % 89 * 1.0, 0});
  const Network network(201, pairs_within(placement, 13), Direction::undirected);
  for (NodeId one = 0; one < 201; ++one) {
    for (NodeId other = 0; other < one; ++other) {
      const double x = placement.positions[one].x - placement.positions[other].x;
      const double y = placement.positions[one].y - placement.positions[other].y;
      EXPECT_EQ(network.has_link({one, other}), x * x + y * y <= 169);
    }
  }
}

}  // namespace
}  // namespace iabc
