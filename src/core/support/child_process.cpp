#include "core/support/child_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "iabc/error.hpp"

namespace iabc {
namespace {

/// The parent's own handler may reap the child, so a byte on a second pipe says that all went well.
constexpr char success_mark = '.';

[[noreturn]] void work_and_exit(const std::function<std::string()>& work, unsigned seconds, int output,
                                int verdict) {
  const rlimit time{seconds, seconds};
  const rlimit no_core{0, 0};
  ::setrlimit(RLIMIT_CPU, &time);
  ::setrlimit(RLIMIT_CORE, &no_core);
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGINT, SIGTERM}) std::signal(signal, SIG_DFL);
  const int nowhere = ::open("/dev/null", O_WRONLY);
  ::dup2(nowhere, STDOUT_FILENO);
  ::dup2(nowhere, STDERR_FILENO);
  try {
    const std::string result = work();
    for (std::size_t sent = 0; sent < result.size();) {
      const ssize_t count = ::write(output, result.data() + sent, result.size() - sent);
      if (count < 0 && errno != EINTR) ::_exit(1);
      sent += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    }
    ::_exit(::write(verdict, &success_mark, 1) == 1 ? 0 : 1);
  } catch (...) {
    ::_exit(1);
  }
}

[[noreturn]] void fail_to_start() {
  throw InputError("cannot start a process: " + std::generic_category().message(errno));
}

class Pipe {
 public:
  Pipe() {
    if (::pipe2(ends_.data(), O_CLOEXEC) != 0) fail_to_start();
  }
  ~Pipe() {
    for (const int end : ends_) {
      if (end >= 0) ::close(end);
    }
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;

  int writing_end() const { return ends_[1]; }

  /// Nothing if the deadline passes first.
  std::optional<std::string> read_all(const Deadline& deadline) {
    ::close(ends_[1]);
    ends_[1] = -1;
    std::string bytes;
    std::array<char, 1U << 14U> buffer{};
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
      for (pollfd waiting{ends_[0], POLLIN, 0}; ::poll(&waiting, 1, 20) <= 0;) {
        if (deadline.passed()) return std::nullopt;
      }
      count = ::read(ends_[0], buffer.data(), buffer.size());
      if (count > 0) bytes.append(buffer.data(), static_cast<std::size_t>(count));
    }
    return bytes;
  }

 private:
  std::array<int, 2> ends_{-1, -1};
};

struct Reaper {
  pid_t child;
  ~Reaper() {
    if (std::uncaught_exceptions() > 0) ::kill(child, SIGKILL);
    while (::waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
};

}  // namespace

std::optional<std::string> in_child_process(const std::function<std::string()>& work, unsigned seconds,
                                            const Deadline& deadline) {
  Pipe output;
  Pipe verdict;
  const pid_t child = ::fork();
  if (child < 0) fail_to_start();
  if (child == 0) work_and_exit(work, seconds, output.writing_end(), verdict.writing_end());
  const Reaper reaper{child};
  std::optional<std::string> result = output.read_all(deadline);
  if (!result) ::kill(child, SIGKILL);
  return verdict.read_all(Deadline()).value_or("").empty() ? std::nullopt : std::move(result);
}

}  // namespace iabc
