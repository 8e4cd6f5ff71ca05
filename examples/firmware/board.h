// What the example needs of a board, and what it offers.
#ifndef BOARD_H
#define BOARD_H

#include "iabc/iabc.h"

/// Microseconds since 1970, on the clock that the nodes share.
uint64_t board_now_us(void);
/// It may return sooner, and must if a frame is waiting or the clock is set.
void board_sleep_until(uint64_t time_us);

/// Points to the oldest frame that is waiting, until the next call, and returns its size. 0 if there is none.
size_t board_receive(const uint8_t** frame);
/// To all neighbours at once. They all send when a slot opens, so the radio must wait for a clear channel.
void board_send(const uint8_t* frame, size_t size);

bool board_hmac_sha256(void* context, const uint8_t key[32], const uint8_t* message, size_t size,
                       uint8_t digest[32]);

/// The latest reading's coordinates, or NULL if there is none.
const iabc_real* board_reading(void);
void board_use(const iabc_result* result);

/// With periods it never returns, unless the node cannot start.
iabc_start_result run_node(void);

#endif
