// The latest line of a file or a pipe.
#pragma once

#include <chrono>
#include <memory>

#include "deploy/runtime/reading.hpp"

namespace iabc::service {

/// The last complete line of some bytes that come in pieces, in bounded memory. Blank lines do not count.
class LastLine {
 public:
  static constexpr std::size_t longest = 4096;

  /// True if they complete a line.
  bool add(std::string_view bytes);
  /// One that is too long is cut, and marked so that it is no number.
  const std::string& line() const { return line_; }
  /// How many bytes have come since the end of that line.
  std::uint64_t bytes_after() const { return bytes_after_; }

 private:
  std::string line_;
  std::string partial_;
  std::uint64_t bytes_after_ = 0;
};

class ReadingSource {
 public:
  /// "-" is standard input. The file need not exist yet.
  explicit ReadingSource(std::string path);

  /// A pipe is read on another thread, so this never waits for a writer.
  runtime::Reading take(std::uint64_t now_us);

 private:
  struct Pipe;
  /// What tells one reading in a file from the next.
  struct Mark {
    std::string line;
    std::uint64_t inode = 0;
    std::uint64_t end = 0;
    std::uint64_t written_us = 0;
  };

  void follow_if_pipe();
  void follow(int descriptor, std::uint64_t inode);
  runtime::Reading take_from_file(std::uint64_t now_us);

  std::string path_;
  std::shared_ptr<Pipe> pipe_;
  std::optional<Mark> taken_;
  std::chrono::steady_clock::time_point taken_at_;
  double taken_age_seconds_ = 0;
};

}  // namespace iabc::service
