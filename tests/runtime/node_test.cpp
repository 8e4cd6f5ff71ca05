#include <gtest/gtest.h>

#include <cmath>
#include <deque>

#include "iabc/embedded.hpp"
#include "iabc/simulate.hpp"
#include "runtime/deployment.hpp"
#include "runtime/secured_node.hpp"
#include "tests/support/networks.hpp"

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

TEST(Protocol, KeyedNodesMatchTheSimulatorAndRejectEveryFlippedBit) {
  const Network network = paper_example();
  const auto configurations =
      runtime::configure(network, {1, Rule::trimmed, {1, 1000, 4}, true, std::vector<runtime::Address>(5)});
  RunOptions options;
  options.faults = 1;
  options.attack = Attack::none;
  options.rounds = 4;
  options.inputs = {0.3, 0.9, 0.1, 0.7, 0.2};
  std::deque<runtime::SecuredNode> nodes;
  for (NodeId node = 0; node < 5; ++node) nodes.emplace_back(configurations[node], options.inputs[node], 1);
  for (int round = 0; round < 4; ++round) {
    for (NodeId node = 0; node < 5; ++node) {
      for (const runtime::Peer& receiver : configurations[node].receivers) {
        runtime::Datagram datagram{};
        nodes[node].seal(receiver, datagram);
        for (std::size_t byte = 0; byte < datagram.size(); ++byte) {
          runtime::Datagram forged = datagram;
          forged[byte] ^= 1U << (byte % 8);
          nodes[receiver.id].receive(forged);
          nodes[receiver.id].receive(std::span(datagram).first(byte));
        }
        nodes[receiver.id].receive(datagram);
      }
    }
    for (auto& secured : nodes) EXPECT_EQ(secured.node().finish_round(), 0U);
  }
  const RunResult simulated = simulate(network, options);
  for (NodeId node = 0; node < 5; ++node) {
    EXPECT_EQ(nodes[node].node().value(), simulated.values[node]);
    EXPECT_EQ(nodes[node].counts()[0], 12U);
    EXPECT_EQ(nodes[node].counts()[static_cast<std::size_t>(Reception::duplicate)], 0U);
  }
}

}  // namespace
}  // namespace iabc::testing
