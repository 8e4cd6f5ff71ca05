#include "deploy/service/reading_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <linux/magic.h>
#include <sys/vfs.h>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <mutex>
#include <thread>
#include <utility>

#include "core/support/paths.hpp"
#include "core/support/times.hpp"
#include "core/support/words.hpp"

namespace iabc::service {
namespace {

using runtime::Reading;

constexpr std::size_t tail_bytes = 16384;

Reading no_reading(std::string cause) { return {ReadingState::missing, {}, 0, std::move(cause)}; }
int open_pipe(const std::string& path) {
  return ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
}

/// A named pipe whose writer has left reports that for ever, and a fresh descriptor waits for the next. The
/// old one is closed last, so that no writer finds the pipe without a reader.
bool renew_named_pipe(const std::string& path, int& descriptor) {
  struct stat old_facts {};
  struct stat facts {};
  struct statfs place {};
  if (::fstat(descriptor, &old_facts) != 0 || !S_ISFIFO(old_facts.st_mode) ||
      ::fstatfs(descriptor, &place) != 0 || place.f_type == PIPEFS_MAGIC)
    return false;
  int fresh = open_pipe(path);
  const bool is_same = fresh >= 0 && ::fstat(fresh, &facts) == 0 && facts.st_ino == old_facts.st_ino;
  if (is_same) std::swap(fresh, descriptor);
  if (fresh >= 0) ::close(fresh);
  return is_same;
}

std::string last_error() { return std::generic_category().message(errno); }

}  // namespace

bool LastLine::add(std::string_view bytes) {
  bool completed = false;
  for (const char letter : bytes) {
    ++bytes_after_;
    if (letter != '\n' && letter != '\r') {
      if (partial_.size() <= longest) partial_ += partial_.size() < longest ? letter : '?';
    } else if (trimmed(partial_).empty()) {
      partial_.clear();
    } else {
      line_ = std::exchange(partial_, "");
      bytes_after_ = 0;
      completed = true;
    }
  }
  return completed;
}

/// Shared with the thread that reads it.
struct ReadingSource::Pipe {
  std::uint64_t inode = 0;
  std::mutex mutex;
  std::string line;
  std::chrono::steady_clock::time_point came;
  bool renewed = false;
  bool ended = false;

  /// False at the end of the input. The path is empty for standard input.
  bool read_some(const std::string& path, int& descriptor, LastLine& last) {
    std::array<char, 4096> bytes{};
    const ssize_t count = ::read(descriptor, bytes.data(), bytes.size());
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) return true;
    if (count == 0 && !path.empty() && renew_named_pipe(path, descriptor)) return true;
    const bool completed = count > 0 && last.add({bytes.data(), static_cast<std::size_t>(count)});
    const std::lock_guard lock(mutex);
    if (completed) {
      line = last.line();
      came = std::chrono::steady_clock::now();
      renewed = true;
    }
    ended = count <= 0;
    return !ended;
  }

  bool has_ended() {
    const std::lock_guard lock(mutex);
    return ended;
  }

  Reading take() {
    const std::lock_guard lock(mutex);
    if (line.empty())
      return no_reading(ended ? "the input ended with no complete line" : "no complete line has come yet");
    const std::chrono::duration<double> age = std::chrono::steady_clock::now() - came;
    return runtime::parse_reading(line, age.count(), std::exchange(renewed, false));
  }
};

ReadingSource::ReadingSource(std::string path) : path_(std::move(path)) {
  whole_path(path_);
  path_ == "-" ? follow(STDIN_FILENO, 0) : follow_if_pipe();
}

void ReadingSource::follow_if_pipe() {
  struct stat facts {};
  const bool is_pipe =
      ::stat(path_.c_str(), &facts) == 0 && (S_ISFIFO(facts.st_mode) || S_ISCHR(facts.st_mode));
  if (pipe_ && (!is_pipe || facts.st_ino != pipe_->inode)) pipe_.reset();
  if (!is_pipe || (pipe_ && !pipe_->has_ended())) return;
  if (const int descriptor = open_pipe(path_); descriptor >= 0) follow(descriptor, facts.st_ino);
}

void ReadingSource::follow(int descriptor, std::uint64_t inode) {
  if (!pipe_) pipe_ = std::make_shared<Pipe>();
  pipe_->inode = inode;
  pipe_->ended = false;  // No thread is reading it now.
  std::thread([weak = std::weak_ptr(pipe_), path = path_ == "-" ? "" : path_, descriptor]() mutable {
    LastLine last;
    // It looks up now and then, to end when the source has let go of the pipe.
    while (true) {
      pollfd readable{descriptor, POLLIN, 0};
      const bool ready = ::poll(&readable, 1, 1000) > 0;
      const auto pipe = weak.lock();
      if (!pipe || (ready && !pipe->read_some(path, descriptor, last))) break;
    }
    if (descriptor != STDIN_FILENO) ::close(descriptor);
  }).detach();
}

Reading ReadingSource::take(std::uint64_t now_us) {
  if (path_ != "-") follow_if_pipe();
  return pipe_ ? pipe_->take() : take_from_file(now_us);
}

Reading ReadingSource::take_from_file(std::uint64_t now_us) {
  const int descriptor = ::open(path_.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) return no_reading("cannot read " + quote(path_) + ": " + last_error());
  struct stat facts {};
  std::string tail(tail_bytes, '\0');
  const off_t start =
      ::fstat(descriptor, &facts) == 0 ? std::max<off_t>(facts.st_size - off_t{tail_bytes}, 0) : 0;
  const ssize_t count = ::pread(descriptor, tail.data(), tail.size(), start);
  const std::string failure = count < 0 ? last_error() : "";
  ::close(descriptor);
  if (count < 0) return no_reading("cannot read " + quote(path_) + ": " + failure);

  LastLine last;
  if (start > 0) last.add("?");  // The tail may start within a line.
  if (!last.add(std::string_view(tail).substr(0, static_cast<std::size_t>(count))))
    return no_reading(quote(path_) + " has no complete line");
  Mark mark{last.line(), facts.st_ino, start + count - last.bytes_after(),
            static_cast<std::uint64_t>(std::max<std::int64_t>(facts.st_mtim.tv_sec, 0)) * 1'000'000 +
                facts.st_mtim.tv_nsec / 1000};
  const bool same_line =
      taken_ && taken_->line == mark.line && taken_->inode == mark.inode && taken_->end == mark.end;
  // Half a new line does not renew the last whole one.
  if (same_line && last.bytes_after() > 1) mark.written_us = taken_->written_us;
  const bool renewed = !same_line || mark.written_us != taken_->written_us;
  // A change since the last period is newer than that, even if the file's time is wrong, as it is under /sys.
  double age = std::abs(seconds_between(mark.written_us, now_us));
  if (taken_) {
    const double elapsed =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - taken_at_).count();
    age = renewed ? std::min(age, elapsed) : taken_age_seconds_ + elapsed;
  }
  taken_ = mark;
  taken_at_ = std::chrono::steady_clock::now();
  taken_age_seconds_ = age;
  return runtime::parse_reading(mark.line, age, renewed);
}

}  // namespace iabc::service
