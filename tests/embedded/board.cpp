// A board for QEMU. Its radio is two files on the host, reached by semihosting: it reads a header and then
// records of a round and a packet from "heard", and writes its packets and then its result to "sent".
#include "examples/embedded/board.hpp"

#include "iabc/protocol/packet.hpp"

namespace {

enum Call : uintptr_t { open_file = 0x01, write_file = 0x05, read_file = 0x06, leave = 0x18 };
constexpr uintptr_t read_binary = 1;
constexpr uintptr_t write_binary = 5;
constexpr uintptr_t normal_end = 0x20026;

uintptr_t ask_host(Call call, uintptr_t argument) {
  register uintptr_t first asm("r0") = call;
  register uintptr_t second asm("r1") = argument;
  asm volatile("bkpt 0xAB" : "+r"(first) : "r"(second) : "memory");
  return first;
}

template <class First, class Second>
uintptr_t ask_host(Call call, First first, Second second, uintptr_t third) {
  const uintptr_t block[] = {uintptr_t(first), uintptr_t(second), third};
  return ask_host(call, reinterpret_cast<uintptr_t>(block));
}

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

// Nothing clears these at reset, so `reset` sets them all.
uintptr_t heard;
uintptr_t sent;
Header header;
Record waiting;
uint32_t current_round;

void read_record() {
  if (ask_host(read_file, heard, &waiting, sizeof waiting) != 0) waiting.round = ~uint32_t{0};
}

}  // namespace

extern "C" {

Real board_read_sensor() { return static_cast<Real>(header.input); }
uint32_t board_current_round() { return current_round; }
void board_send(uint32_t /*receiver*/, const uint8_t* bytes, size_t size) {
  ask_host(write_file, sent, bytes, size);
}

size_t board_receive(uint8_t* bytes, size_t /*room*/) {
  if (waiting.round > current_round) {
    ++current_round;
    return 0;
  }
  __builtin_memcpy(bytes, waiting.packet, sizeof waiting.packet);
  read_record();
  return sizeof waiting.packet;
}

void* memset(void* bytes, int value, size_t size) {
  while (size > 0) static_cast<volatile uint8_t*>(bytes)[--size] = value;
  return bytes;
}

void* memcpy(void* to, const void* from, size_t size) {
  for (; size > 0; --size)
    static_cast<volatile uint8_t*>(to)[size - 1] = static_cast<const uint8_t*>(from)[size - 1];
  return to;
}

[[gnu::noinline]] void play() {
  heard = ask_host(open_file, "heard", read_binary, 5);
  sent = ask_host(open_file, "sent", write_binary, 4);
  ask_host(read_file, heard, &header, sizeof header);
  read_record();
  current_round = 1;
  Real value = 0;
  const bool settled =
      agree(header.deployment, header.start_us, header.rounds, static_cast<Real>(header.epsilon), &value);
  const double result[] = {value, settled ? 1.0 : 0.0};
  ask_host(write_file, sent, result, sizeof result);
}

void reset() {
#ifdef __ARM_FP
  // The floating-point unit is off at reset.
  asm volatile("ldr r0, =0xE000ED88; ldr r1, =0x00F00000; str r1, [r0]; dsb; isb" ::: "r0", "r1", "memory");
#endif
  play();
  ask_host(leave, normal_end);
}
}
