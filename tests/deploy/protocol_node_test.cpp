#include <gtest/gtest.h>

#include <cmath>

#include "core/support/random.hpp"
#include "iabc/embedded.hpp"

namespace iabc::testing {
namespace {

using protocol::Packet;
using protocol::Reception;

TEST(Protocol, PacketLayoutIsFixed) {
  std::array<std::uint8_t, protocol::packet_size> bytes{};
  protocol::encode({{0x0102030405060708, 9}, 10, 11, 12, 1.5}, bytes.data());
  const decltype(bytes) expected{'i', 'a', 'b', 'c', 1, 0,  0,    0,    1, 2, 3, 4, 5,  6, 7,
                                 8,   0,   0,   0,   0, 0,  0,    0,    9, 0, 0, 0, 10, 0, 0,
                                 0,   11,  0,   0,   0, 12, 0x3F, 0xF8, 0, 0, 0, 0, 0,  0};
  EXPECT_EQ(bytes, expected);
}

TEST(Protocol, NodeTakesOneValueForEachLinkAndRound) {
  static constexpr std::uint32_t senders[] = {1, 2, 5};
  const protocol::RunId run{7, 100};
  protocol::FixedNode<float, 4> node({run, 0, 1, Rule::trimmed, nullptr, 0}, senders, 0, 5);
  for (const auto& [packet, fate] :
       std::vector<std::pair<Packet, Reception>>{{{run, 5, 1, 0, 4}, Reception::accepted},
                                                 {{run, 5, 1, 0, 9}, Reception::duplicate},
                                                 {{run, 4, 2, 0, 9}, Reception::old_round},
                                                 {{run, 7, 2, 0, 9}, Reception::early_round},
                                                 {{{8, 100}, 5, 2, 0, 9}, Reception::other_run},
                                                 {{{7, 99}, 5, 2, 0, 9}, Reception::other_run},
                                                 {{run, 5, 3, 0, 9}, Reception::stranger},
                                                 {{run, 5, 2, 1, 9}, Reception::stranger},
                                                 {{run, 5, 2, 0, std::nan("")}, Reception::not_finite},
                                                 {{run, 5, 2, 0, 1e300}, Reception::not_finite},
                                                 {{run, 5, 2, 0, 6}, Reception::accepted},
                                                 {{run, 6, 5, 0, 100}, Reception::accepted}}) {
    EXPECT_EQ(node.receive(packet), fate);
  }
  EXPECT_EQ(node.finish_round(), 1U);
  EXPECT_EQ(node.value(), 2);
  EXPECT_EQ(node.received(2), 100);
  EXPECT_EQ(node.finish_round(), 2U);
  EXPECT_EQ(node.value(), 2);
}

TEST(Protocol, ANodeWithNoReadingTakesTheMedianOfEnoughSenders) {
  static constexpr std::uint32_t senders[] = {1, 2, 3, 4};
  protocol::FixedNode<double, 4> node({{}, 0, 1, Rule::trimmed, nullptr, 0}, senders, std::nan(""));
  node.receive({{}, 1, 1, 0, 1e300});
  node.receive({{}, 1, 2, 0, 5});
  EXPECT_FALSE(node.adopt_median());
  EXPECT_FALSE(node.assess().settled(1e308));
  node.receive({{}, 1, 4, 0, 7});
  EXPECT_TRUE(node.adopt_median());
  EXPECT_EQ(node.value(), 7);
  EXPECT_EQ(node.assess().silent, 1U);
  EXPECT_TRUE(node.is_silent(2));
}

TEST(VectorNode, EachCoordinateIsAScalarNode) {
  using namespace protocol;
  static constexpr std::uint32_t heard[] = {0, 1, 2, 3, 4};
  const NodeSetup five{{1, 2}, 9, 1, Rule::wmsr, heard, 5};
  FixedVectorNode<float, 5, 2> both(five, {0.25F, -3});
  FixedNode<float, 5> first(five, 0.25F);
  FixedNode<float, 5> second(five, -3);
  std::array<std::uint8_t, packet_size_for(3)> bytes{};
  Random random(3);
  for (std::uint32_t round = 1; round <= 20; ++round) {
    for (const std::uint32_t sender : heard) {
      const std::array<double, 3> value{random.unit(), random.chance(0.2) ? 1e300 : -random.unit()};
      const Packet packet{five.run, round, sender, 9, value[0]};
      EXPECT_EQ(both.receive(packet), Reception::malformed);
      EXPECT_EQ(both.receive(bytes.data(), encode_vector(packet, value.data(), 3, bytes.data())),
                Reception::malformed);
      const std::size_t size = encode_vector(packet, value.data(), 2, bytes.data());
      EXPECT_EQ(first.receive(bytes.data(), size), Reception::malformed);
      EXPECT_EQ(both.receive(bytes.data(), size), Reception::accepted);
      EXPECT_EQ(both.receive(bytes.data(), size), Reception::duplicate);
      first.receive(packet);
      second.receive({five.run, round, sender, 9, value[1]});
    }
    EXPECT_EQ(both.assess().local_spread,
              std::max(first.assess().local_spread, second.assess().local_spread));
    first.finish_round();
    EXPECT_EQ(both.finish_round(), second.finish_round());
    EXPECT_TRUE(both.coordinates()[0] == first.value() && both.coordinates()[1] == second.value());
  }
}

}  // namespace
}  // namespace iabc::testing
