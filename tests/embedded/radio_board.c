// A board for the C example, whose radio, clock, sensor and HMAC are devices.py. It writes a request to the
// pipe "asks": a letter, a size and so many bytes. It reads a size and so many bytes from "answers".
#include NODE_HEADER
#include "board.h"
#include "host.h"

static uintptr_t asks;
static uintptr_t answers;
static uint8_t received[1300];
static iabc_real reading[IABC_DIMENSIONS];

static void ask(uint32_t letter, const void* first, size_t first_size, const void* second,
                size_t second_size) {
  const uint32_t header[] = {letter, (uint32_t)(first_size + second_size)};
  host_write(asks, header, sizeof header);
  host_write(asks, first, first_size);
  host_write(asks, second, second_size);
}

static size_t take_answer(void* bytes) {
  uint32_t size = 0;
  if (!host_read(answers, &size, sizeof size) || !host_read(answers, bytes, size)) __builtin_trap();
  return size;
}

static size_t fetch(uint32_t letter, void* bytes) {
  ask(letter, "", 0, "", 0);
  return take_answer(bytes);
}

uint64_t board_now_us(void) {
  uint64_t now_us = 0;
  fetch('n', &now_us);
  return now_us;
}

void board_sleep_until(uint64_t time_us) {
  ask('z', &time_us, sizeof time_us, "", 0);
  take_answer(received);
}

size_t board_receive(const uint8_t** frame) {
  *frame = received;
  return fetch('r', received);
}

void board_send(const uint8_t* frame, size_t size) { ask('s', frame, size, "", 0); }

bool board_hmac_sha256(void* context, const uint8_t key[32], const uint8_t* message, size_t size,
                       uint8_t digest[32]) {
  (void)context;
  ask('h', key, 32, message, size);
  return take_answer(digest) == 32;
}

const iabc_real* board_reading(void) { return fetch('v', reading) > 0 ? reading : NULL; }

void board_use(const iabc_result* result) {
  const uint32_t fields[] = {(uint32_t)result->period, result->settled, result->confirmed};
  ask('u', fields, sizeof fields, result->value ? result->value : reading,
      result->value ? sizeof reading : 0);
}

void play(void) {
  asks = host_open("asks", 4, 1);
  answers = host_open("answers", 7, 0);
  const uint32_t started = run_node();
  ask('e', &started, sizeof started, "", 0);
}
