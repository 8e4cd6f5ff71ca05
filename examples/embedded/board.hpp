// What the example needs of a board, and what it offers.
#pragma once

#include <stddef.h>
#include <stdint.h>

// double matches the simulator to the bit, and float takes less code.
#ifndef SENSOR_REAL
#define SENSOR_REAL float
#endif
using Real = SENSOR_REAL;

extern "C" {
Real board_read_sensor();
/// The slot that the shared clock is in, counted from 1.
uint32_t board_current_round();
/// Returns the size of the datagram, or 0 if none is waiting.
size_t board_receive(uint8_t* bytes, size_t room);
void board_send(uint32_t receiver, const uint8_t* bytes, size_t size);

/// Plays one run, or one period if `start_us` is that period's. Returns whether the node settled.
bool agree(uint64_t deployment, uint64_t start_us, uint32_t rounds, Real epsilon, Real* value);
}
