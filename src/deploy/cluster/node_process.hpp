#pragma once

#include "deploy/service/sockets.hpp"

namespace iabc::cluster {

/// A child process whose standard output is read line by line. It never outlives this object.
class NodeProcess {
 public:
  NodeProcess(asio::io_context& io, const std::vector<std::string>& command,
              std::function<void(std::string_view)> on_line, std::function<void()> on_exit);
  ~NodeProcess();
  NodeProcess(const NodeProcess&) = delete;
  NodeProcess& operator=(const NodeProcess&) = delete;

  /// Asks it to finish.
  void stop() const;

 private:
  void read_line();

  pid_t id_ = -1;
  asio::posix::stream_descriptor output_;
  std::string buffer_;
  std::function<void(std::string_view)> on_line_;
  std::function<void()> on_exit_;
};

}  // namespace iabc::cluster
