#include "files/bytes/source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>
#include <utility>

#include "core/support/paths.hpp"
#include "files/bytes/archive.hpp"
#include "files/bytes/gzip.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

constexpr const char* too_large = "larger than the limit of 16 GiB unpacked";

std::string cannot_read() { return "cannot read: " + std::generic_category().message(errno); }

struct OpenFile {
  explicit OpenFile(int opened) : descriptor(opened) {}
  ~OpenFile() { ::close(descriptor); }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  bool read_into(std::string& bytes) const {
    const std::size_t before = bytes.size();
    bytes.resize(before + stretch_bytes);
    ssize_t count = 0;
    do {
      count = ::read(descriptor, bytes.data() + before, stretch_bytes);
    } while (count < 0 && errno == EINTR);
    if (count < 0) throw InputError(cannot_read());
    bytes.resize(before + static_cast<std::size_t>(count));
    return count > 0;
  }

  int descriptor;
};

/// `head`, and then whatever `rest` gives.
Stream starting_with(std::string head, Stream rest) {
  return
      [head = std::move(head), rest = std::move(rest), given = std::size_t{0}](std::string& bytes) mutable {
        if (given >= head.size()) return rest && rest(bytes);
        bytes.append(head, given, stretch_bytes);
        given += stretch_bytes;
        if (given >= head.size()) std::string().swap(head);
        return true;
      };
}

}  // namespace

Source::Source(const std::string& path) : name_(path == "-" ? "standard input" : path) {
  const int descriptor =
      path == "-" ? ::dup(STDIN_FILENO) : ::open(whole_path(path).c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw InputError(name_, 0, cannot_read());
  stream_ = [file = std::make_shared<OpenFile>(descriptor)](std::string& bytes) {
    return file->read_into(bytes);
  };
  struct stat status {};
  if (::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) size_on_disk_ = status.st_size;
}

Source::Source(std::string name, std::string bytes) : name_(std::move(name)), size_on_disk_(bytes.size()) {
  stream_ = starting_with(std::move(bytes), nullptr);
}

void Source::unpack() {
  std::string head;
  bool more = true;
  while (more && head.size() < 16) more = stream_(head);
  const bool gzipped = is_gzip(head);
  const std::string_view packing = other_packing(head);
  stream_ = starting_with(std::move(head), more ? std::move(stream_) : nullptr);
  if (gzipped) stream_ = gunzipped(std::move(stream_));
  if (!packing.empty()) stream_ = unpacked(std::move(stream_), packing);
}

bool Source::read_more(std::string& bytes) {
  const std::size_t before = bytes.size();
  try {
    if (!std::exchange(started_, true)) unpack();
    while (!ended_ && bytes.size() < before + stretch_bytes) ended_ = !stream_(bytes);
  } catch (const InputError& error) {
    throw error.at(name_, 0);
  }
  if (bytes.size() > max_unpacked_bytes) throw InputError(name_, 0, too_large);
  return bytes.size() > before;
}

void Source::read_rest(std::string& bytes) {
  if (size_on_disk_ > max_unpacked_bytes) throw InputError(name_, 0, too_large);
  try {
    bytes.reserve(size_on_disk_ + 2 * stretch_bytes);
    while (read_more(bytes)) {
    }
  } catch (const std::bad_alloc&) {
    bytes = std::string();
    throw InputError(name_, 0, "too large for the memory available");
  }
}

}  // namespace iabc
