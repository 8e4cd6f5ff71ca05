#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "host.h"

uintptr_t host_open(const char* name, size_t length, int for_writing) {
  (void)length;
  return (uintptr_t)open(name, for_writing ? O_WRONLY : O_RDONLY);
}

int host_read(uintptr_t file, void* bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = read((int)file, (char*)bytes + done, size - done);
    if (count <= 0) return 0;
    done += (size_t)count;
  }
  return 1;
}

void host_write(uintptr_t file, const void* bytes, size_t size) {
  if (write((int)file, bytes, size) != (ssize_t)size) exit(1);
}

int main(void) {
  play();
  return 0;
}
