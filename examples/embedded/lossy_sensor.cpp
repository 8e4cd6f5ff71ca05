// One of four fully linked sensors, on a microcontroller whose radio loses packets. True means confirmed.
#include "board.hpp"
#include "iabc/embedded.hpp"

bool agree(uint64_t deployment, uint64_t start_us, uint32_t rounds, Real epsilon, Real* value) {
  using namespace iabc::protocol;
  static constexpr uint32_t neighbours[] = {0, 1, 2};
  const NodeSetup setup{{deployment, start_us}, 3, 1, iabc::Rule::trimmed, neighbours, 3};
  // `iabc deploy --loss P --confirm` writes these into each node's file.
  Schedule schedule;
  schedule.rounds = rounds;
  schedule.check_slots = 12;
  schedule.memory = 4;
  schedule.levels = 4;
  FixedPeriodNode<Real, 8> node(setup, schedule, epsilon, {board_read_sensor()}, board_current_round());

  uint8_t bytes[packet_size + 1];
  while (!node.is_over()) {
    for (const uint32_t receiver : neighbours) {
      if (node.has_value()) board_send(receiver, bytes, node.encode_for(receiver, bytes));
    }
    // With a real radio, check each packet's tag first: memory is safe only if the same links lie throughout.
    while (board_current_round() <= node.round()) {
      if (const size_t size = board_receive(bytes, sizeof bytes); size > 0) node.receive(bytes, size);
    }
    node.finish_slot();
  }
  *value = node.coordinates()[0];
  return node.judgement().confirmed;
}
