#include "deploy/service/line_writer.hpp"

#include <poll.h>
#include <unistd.h>

#include <condition_variable>
#include <csignal>
#include <deque>
#include <mutex>
#include <thread>

namespace iabc::service {
namespace {

bool write_whole(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) return false;
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else {
      pollfd writable{descriptor, POLLOUT, 0};
      ::poll(&writable, 1, -1);
    }
  }
  return true;
}

}  // namespace

/// Shared with the thread, which outlives the writer if its reader never reads.
struct LineWriter::Queue {
  std::mutex mutex;
  std::condition_variable changed;
  std::deque<std::string> lines;
  std::size_t bytes = 0;
  std::uint64_t dropped = 0;
  bool writing = false;
  bool failed = false;
  bool closed = false;

  std::string pop() {
    std::string line = std::move(lines.front());
    lines.pop_front();
    bytes -= line.size();
    return line;
  }

  void serve(int descriptor) {
    // A reader that has gone is an error to report, not a signal that ends the program.
    sigset_t signals;
    sigfillset(&signals);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::unique_lock lock(mutex);
    while (!failed) {
      changed.wait(lock, [this] { return closed || !lines.empty(); });
      if (lines.empty()) return;
      const std::string line = pop();
      writing = true;
      lock.unlock();
      const bool written = write_whole(descriptor, line);
      lock.lock();
      writing = false;
      failed = !written;
    }
  }
};

LineWriter::LineWriter(int descriptor) : queue_(std::make_shared<Queue>()) {
  std::thread([queue = queue_, descriptor] { queue->serve(descriptor); }).detach();
}

LineWriter::~LineWriter() {
  const std::lock_guard lock(queue_->mutex);
  queue_->closed = true;
  queue_->changed.notify_one();
}

void LineWriter::write(std::string line) {
  {
    const std::lock_guard lock(queue_->mutex);
    if (queue_->failed) return;
    for (; !queue_->lines.empty() && queue_->bytes + line.size() > most_waiting_bytes; ++queue_->dropped)
      queue_->pop();
    queue_->bytes += line.size();
    queue_->lines.push_back(std::move(line));
  }
  queue_->changed.notify_one();
}

bool LineWriter::is_idle() const {
  const std::lock_guard lock(queue_->mutex);
  return queue_->failed || (queue_->lines.empty() && !queue_->writing);
}

bool LineWriter::has_failed() const {
  const std::lock_guard lock(queue_->mutex);
  return queue_->failed;
}

std::uint64_t LineWriter::dropped_lines() const {
  const std::lock_guard lock(queue_->mutex);
  return queue_->dropped;
}

}  // namespace iabc::service
