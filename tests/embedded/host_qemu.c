// It compiles as C and as C++.
#include "host.h"

enum { OPEN_FILE = 0x01, WRITE_FILE = 0x05, READ_FILE = 0x06, LEAVE = 0x18, NORMAL_END = 0x20026 };
enum { READ_BINARY = 1, WRITE_BINARY = 5 };

#ifdef __cplusplus
extern "C" {
#endif

static uintptr_t ask_host(uintptr_t call, uintptr_t argument) {
  register uintptr_t first __asm__("r0") = call;
  register uintptr_t second __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xAB" : "+r"(first) : "r"(second) : "memory");
  return first;
}

static uintptr_t ask_with(uintptr_t call, uintptr_t first, uintptr_t second, uintptr_t third) {
  const uintptr_t block[] = {first, second, third};
  return ask_host(call, (uintptr_t)block);
}

uintptr_t host_open(const char* name, size_t length, int for_writing) {
  return ask_with(OPEN_FILE, (uintptr_t)name, for_writing ? WRITE_BINARY : READ_BINARY, length);
}

int host_read(uintptr_t file, void* bytes, size_t size) {
  const uintptr_t end = (uintptr_t)bytes + size;
  while (size > 0) {
    const size_t left = ask_with(READ_FILE, file, end - size, size);
    if (left >= size) return 0;
    size = left;
  }
  return 1;
}

void host_write(uintptr_t file, const void* bytes, size_t size) {
  if (size > 0) ask_with(WRITE_FILE, file, (uintptr_t)bytes, size);
}

void* memset(void* bytes, int value, size_t size) {
  while (size > 0) ((volatile uint8_t*)bytes)[--size] = value;
  return bytes;
}

void* memcpy(void* to, const void* from, size_t size) {
  for (; size > 0; --size) ((volatile uint8_t*)to)[size - 1] = ((const uint8_t*)from)[size - 1];
  return to;
}

void reset(void) {
#ifdef __ARM_FP
  // The floating-point unit is off at reset.
  __asm__ volatile("ldr r0, =0xE000ED88; ldr r1, =0x00F00000; str r1, [r0]; dsb; isb" ::
                       : "r0", "r1", "memory");
#endif
  play();
  ask_host(LEAVE, NORMAL_END);
}

#ifdef __cplusplus
}
#endif
