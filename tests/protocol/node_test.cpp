#include <gtest/gtest.h>

#include <cmath>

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

}  // namespace
}  // namespace iabc::testing
