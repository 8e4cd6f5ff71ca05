// The lines of a file or a pipe as they come, in bounded memory.
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <utility>
#include <vector>

#include "core/support/paths.hpp"
#include "iabc/error.hpp"

namespace iabc::watching {

class LineFeed {
 public:
  enum class Progress { more, idle, ended };

  /// "-" is standard input. Throws InputError.
  explicit LineFeed(std::string path)
      : path_(std::move(path)),
        descriptor_(path_ == "-" ? STDIN_FILENO
                                 : ::open(whole_path(path_).c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
    if (descriptor_ < 0) fail();
  }
  ~LineFeed() {
    if (path_ != "-") ::close(descriptor_);
  }
  LineFeed(const LineFeed&) = delete;
  LineFeed& operator=(const LineFeed&) = delete;

  /// Waits for up to 50 ms, and appends the lines that are complete. A line that is too long is cut, and so
  /// is no JSON. Throws InputError.
  Progress read_some(std::vector<std::string>& lines) {
    pollfd readable{descriptor_, POLLIN, 0};
    if (::poll(&readable, 1, 50) <= 0) return Progress::idle;
    const ssize_t count = ::read(descriptor_, buffer_.data(), buffer_.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail();
    if (count < 0) return Progress::idle;
    for (std::string_view rest = count > 0 ? std::string_view(buffer_.data(), count) : "\n"; !rest.empty();) {
      const std::size_t end = rest.find('\n');
      line_ += rest.substr(0, std::min(end, longest_line - line_.size()));
      if (end == std::string_view::npos) break;
      lines.push_back(std::exchange(line_, {}));
      rest.remove_prefix(end + 1);
    }
    return count > 0 ? Progress::more : Progress::ended;
  }

 private:
  static constexpr std::size_t longest_line = 1U << 20U;

  [[noreturn]] void fail() const {
    throw InputError(path_, 0, "cannot read: " + std::generic_category().message(errno));
  }

  std::string path_;
  int descriptor_;
  std::string buffer_ = std::string(1U << 17U, '\0');
  std::string line_;
};

}  // namespace iabc::watching
