#include "text/source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "iabc/error.hpp"

namespace iabc {
namespace {

constexpr unsigned stretch_bytes = 1U << 16U;
constexpr const char* too_large = "larger than the limit of 16 GiB unpacked";

}  // namespace

Source::Source(const std::string& path) : name_(path == "-" ? "standard input" : path) {
  const int descriptor = path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw InputError(name_, 0, "cannot read: " + std::generic_category().message(errno));
  struct stat status {};
  if (::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) size_on_disk_ = status.st_size;
  file_ = ::gzdopen(descriptor, "rb");
  if (file_ == nullptr) {
    ::close(descriptor);
    throw std::bad_alloc();
  }
}

Source::~Source() { ::gzclose(file_); }

bool Source::read_more(std::string& bytes) {
  const std::size_t before = bytes.size();
  bytes.resize(before + stretch_bytes);
  const int count = ::gzread(file_, bytes.data() + before, stretch_bytes);
  const int system_error = errno;
  bytes.resize(before + static_cast<std::size_t>(std::max(count, 0)));
  int status = Z_OK;
  ::gzerror(file_, &status);
  if (status == Z_ERRNO)
    throw InputError(name_, 0, "cannot read: " + std::generic_category().message(system_error));
  if (status == Z_BUF_ERROR) throw InputError(name_, 0, "the gzip data is cut short");
  if (status != Z_OK) throw InputError(name_, 0, "the gzip data is damaged");
  if (bytes.size() > max_unpacked_bytes) throw InputError(name_, 0, too_large);
  // No text has eight zero bytes in a row, so binary data is refused unread.
  if (before == 0 && bytes.find(std::string(8, '\0')) != std::string::npos) {
    throw InputError(name_, 0,
                     "this is binary data, not text; export the network as CSV, GraphML or an edge list");
  }
  return count > 0;
}

void Source::read_rest(std::string& bytes) {
  if (size_on_disk_ > max_unpacked_bytes) throw InputError(name_, 0, too_large);
  try {
    bytes.reserve(size_on_disk_ + stretch_bytes);
    while (read_more(bytes)) {
    }
  } catch (const std::bad_alloc&) {
    bytes = std::string();
    throw InputError(name_, 0, "too large for the memory available");
  }
}

}  // namespace iabc
