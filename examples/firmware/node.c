// A whole node. NODE_HEADER is its file from `iabc deploy --firmware`, in quotes.
#include NODE_HEADER
#include "board.h"

static iabc_node node[IABC_NODE_LENGTH];

static void take_frames(uint64_t now_us) {
  const uint8_t* frame = NULL;
  // A bound keeps a flood from holding up the slot.
  for (int taken = 0; taken < 64; ++taken) {
    const size_t size = board_receive(&frame);
    if (size == 0) return;
    iabc_receive(node, frame, size, now_us);
  }
}

static void send_frames(uint64_t now_us) {
  uint8_t frame[IABC_FRAME_BYTES];
  size_t size = 0;
  while ((size = iabc_next_frame(node, now_us, frame, sizeof frame)) > 0) board_send(frame, size);
}

iabc_start_result run_node(void) {
  const iabc_start_result started =
      iabc_start(node, sizeof node, &IABC_CONFIG, board_hmac_sha256, NULL, board_now_us());
  while (started == IABC_STARTED) {
    const uint64_t now_us = board_now_us();
    take_frames(now_us);
    iabc_set_reading(node, board_reading());
    iabc_result result;
    while (iabc_advance(node, now_us, &result)) board_use(&result);
    send_frames(now_us);
    if (iabc_due_us(node) == UINT64_MAX) break;
    board_sleep_until(iabc_due_us(node));
  }
  return started;
}
