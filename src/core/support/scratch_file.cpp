#include "core/support/scratch_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>
#include <system_error>

#include "iabc/error.hpp"

namespace iabc {
namespace {

std::string scratch_folder() {
  const char* const chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

[[noreturn]] void fail_scratch() {
  throw InputError("cannot use a temporary file in " + scratch_folder() +
                   " (TMPDIR): " + std::generic_category().message(errno));
}

/// Of a read or a write.
std::size_t bytes_moved(ssize_t result) {
  if (result <= 0 && (result == 0 || errno != EINTR)) fail_scratch();
  return result < 0 ? 0 : static_cast<std::size_t>(result);
}

}  // namespace

ScratchFile::ScratchFile() {
  std::string path = scratch_folder() + "/iabc-XXXXXX";
  descriptor_ = ::mkostemp(path.data(), O_CLOEXEC);
  if (descriptor_ < 0) fail_scratch();
  ::unlink(path.c_str());
}

ScratchFile::~ScratchFile() { ::close(descriptor_); }

void ScratchFile::append(std::span<const std::byte> bytes) const {
  while (!bytes.empty()) bytes = bytes.subspan(bytes_moved(::write(descriptor_, bytes.data(), bytes.size())));
}

void ScratchFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();)
    done += bytes_moved(
        ::pread(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done)));
}

}  // namespace iabc
