// One of four fully linked sensors, on a microcontroller.
#include "board.hpp"
#include "iabc/embedded.hpp"

bool agree(uint64_t deployment, uint64_t start_us, uint32_t rounds, Real epsilon, Real* value) {
  using namespace iabc::protocol;
  static constexpr uint32_t senders[] = {0, 1, 2};
  static constexpr uint32_t receivers[] = {0, 1, 2};
  NodeSetup setup;
  setup.run = {deployment, start_us};
  setup.id = 3;
  setup.faults = 1;
  FixedNode<Real, 8> node(setup, senders, board_read_sensor(), board_current_round());

  uint8_t bytes[packet_size + 1];
  bool settled = false;
  while (node.round() <= rounds) {
    for (const uint32_t receiver : receivers) {
      encode(node.packet_for(receiver), bytes);
      board_send(receiver, bytes, packet_size);
    }
    while (board_current_round() <= node.round()) {
      if (const size_t size = board_receive(bytes, sizeof bytes); size > 0) node.receive(bytes, size);
    }
    settled = node.assess().settled(epsilon);
    node.finish_round();
  }
  *value = node.value();
  return settled;
}
