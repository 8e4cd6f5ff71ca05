// What a test's board needs of the machine: files on the host, and a start. On ARM that is QEMU's
// semihosting.
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

uintptr_t host_open(const char* name, size_t length, int for_writing);
/// Returns 0 at the end of the file.
int host_read(uintptr_t file, void* bytes, size_t size);
void host_write(uintptr_t file, const void* bytes, size_t size);

/// The board defines it.
void play(void);

#ifdef __cplusplus
}
#endif
