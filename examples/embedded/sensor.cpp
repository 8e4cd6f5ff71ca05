// One of four fully linked sensors, on a microcontroller. The board supplies the four functions below.
#include "iabc/embedded.hpp"

extern "C" {
float board_read_sensor();
/// The slot that the shared clock is in, counted from 1.
uint32_t board_current_round();
/// Returns the size of the datagram, or 0 if none is waiting.
size_t board_receive(uint8_t* bytes, size_t room);
void board_send(uint32_t receiver, const uint8_t* bytes, size_t size);
}

extern "C" float agree(uint64_t deployment, uint64_t start_us, uint32_t rounds) {
  using namespace iabc::protocol;
  static constexpr uint32_t senders[] = {0, 1, 2};
  static constexpr uint32_t receivers[] = {0, 1, 2};
  NodeSetup setup;
  setup.run = {deployment, start_us};
  setup.id = 3;
  setup.faults = 1;
  FixedNode<float, 8> node(setup, senders, board_read_sensor(), board_current_round());

  uint8_t bytes[packet_size + 1];
  while (node.round() <= rounds) {
    for (const uint32_t receiver : receivers) {
      encode(node.packet_for(receiver), bytes);
      board_send(receiver, bytes, packet_size);
    }
    while (board_current_round() <= node.round()) {
      if (const size_t size = board_receive(bytes, sizeof bytes); size > 0) node.receive(bytes, size);
    }
    node.finish_round();
  }
  return node.value();
}
