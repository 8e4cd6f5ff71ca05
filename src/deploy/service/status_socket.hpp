// The socket on which a running node tells its status. It lies in a folder that only the node's user can
// enter, and the node reads nothing from it.
#pragma once

#include <deque>
#include <memory>

#include "deploy/runtime/configuration.hpp"
#include "deploy/service/sockets.hpp"

namespace iabc::service {

class StatusSocket {
 public:
  /// Throws InputError if the socket cannot be made safely.
  StatusSocket(asio::io_context& io, const runtime::Configuration& configuration,
               std::function<std::string()> status);
  ~StatusSocket();
  StatusSocket(const StatusSocket&) = delete;
  StatusSocket& operator=(const StatusSocket&) = delete;

 private:
  using Local = asio::local::stream_protocol;
  struct Client {
    Local::socket socket;
    std::string answer;
  };

  void accept();

  std::string path_;
  std::function<std::string()> status_;
  Local::acceptor acceptor_;
  asio::steady_timer pause_;
  std::deque<std::weak_ptr<Client>> clients_;
};

}  // namespace iabc::service
