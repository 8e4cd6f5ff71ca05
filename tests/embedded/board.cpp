// A board for QEMU. Its radio is two files on the host, reached by semihosting: it reads a header and then
// records of a round and a packet from "heard", and writes its packets and then its result to "sent".
#include "examples/embedded/board.hpp"

#include "host.h"
#include "iabc/protocol/packet.hpp"

namespace {

struct Header {
  uint64_t deployment;
  uint64_t start_us;
  uint64_t rounds;
  double epsilon;
  double input;
};

struct Record {
  uint32_t round;
  uint8_t packet[iabc::protocol::packet_size];
};

// Nothing clears these at reset, so `play` sets them all.
uintptr_t heard;
uintptr_t sent;
Header header;
Record waiting;
uint32_t current_round;

void read_record() {
  if (host_read(heard, &waiting, sizeof waiting) == 0) waiting.round = ~uint32_t{0};
}

}  // namespace

extern "C" {

Real board_read_sensor() { return static_cast<Real>(header.input); }
uint32_t board_current_round() { return current_round; }
void board_send(uint32_t /*receiver*/, const uint8_t* bytes, size_t size) { host_write(sent, bytes, size); }

size_t board_receive(uint8_t* bytes, size_t /*room*/) {
  if (waiting.round > current_round) {
    ++current_round;
    return 0;
  }
  __builtin_memcpy(bytes, waiting.packet, sizeof waiting.packet);
  read_record();
  return sizeof waiting.packet;
}

void play() {
  heard = host_open("heard", 5, 0);
  sent = host_open("sent", 4, 1);
  host_read(heard, &header, sizeof header);
  read_record();
  current_round = 1;
  Real value = 0;
  const bool settled =
      agree(header.deployment, header.start_us, header.rounds, static_cast<Real>(header.epsilon), &value);
  const double result[] = {value, settled ? 1.0 : 0.0};
  host_write(sent, result, sizeof result);
}
}
