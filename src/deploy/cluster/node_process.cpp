#include "deploy/cluster/node_process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "iabc/error.hpp"

namespace iabc::cluster {

NodeProcess::NodeProcess(asio::io_context& io, const std::vector<std::string>& command,
                         std::function<void(std::string_view)> on_line, std::function<void()> on_exit)
    : output_(io), on_line_(std::move(on_line)), on_exit_(std::move(on_exit)) {
  const auto fail = [] {
    throw InputError("cannot start a node: " + std::generic_category().message(errno));
  };
  std::vector<char*> words(command.size() + 1);
  for (std::size_t index = 0; index < command.size(); ++index)
    words[index] = const_cast<char*>(command[index].c_str());
  std::array<int, 2> pipe{};
  if (::pipe2(pipe.data(), O_CLOEXEC) != 0) fail();
  output_.assign(pipe[0]);
  const pid_t parent = ::getpid();
  id_ = ::fork();
  if (id_ == 0) {
    // The node dies with the cluster even if that is killed, and leaves Ctrl-C to the cluster.
    if (::prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && ::getppid() == parent && ::setpgid(0, 0) == 0 &&
        ::dup2(pipe[1], STDOUT_FILENO) >= 0) {
      ::execv(words[0], words.data());
    }
    ::_exit(127);
  }
  ::close(pipe[1]);
  if (id_ < 0) fail();
  read_line();
}

NodeProcess::~NodeProcess() {
  ::kill(id_, SIGKILL);
  ::waitpid(id_, nullptr, 0);
}

// The id stays ours until the destructor has waited for it, so it cannot name another process.
void NodeProcess::stop() const { ::kill(id_, SIGTERM); }

void NodeProcess::read_line() {
  constexpr std::size_t longest_line = 1U << 24U;
  asio::async_read_until(output_, asio::dynamic_buffer(buffer_, longest_line), '\n',
                         [this](const asio::error_code& error, std::size_t length) {
                           if (error) return on_exit_();
                           on_line_(std::string_view(buffer_).substr(0, length));
                           buffer_.erase(0, length);
                           read_line();
                         });
}

}  // namespace iabc::cluster
