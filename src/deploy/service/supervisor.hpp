// Tells systemd how the node is, by the protocol of sd_notify(3). Its library would be one more on a device.
#pragma once

#include <chrono>
#include <cstdlib>

#include "core/support/words.hpp"
#include "deploy/service/sockets.hpp"

namespace iabc::service {

class Supervisor {
 public:
  /// It says nothing unless systemd asked to be told.
  explicit Supervisor(asio::io_context& io) : socket_(io) {
    const char* const path = std::getenv("NOTIFY_SOCKET");
    const char* const patience = std::getenv("WATCHDOG_USEC");
    path_ = path != nullptr ? path : "";
    if (path_.starts_with('@')) path_[0] = '\0';
    if (const auto microseconds = patience != nullptr ? parse_count(patience) : std::nullopt)
      between_signs_ = std::chrono::microseconds(std::min<std::uint64_t>(*microseconds, 1'000'000'000) / 3);
  }

  void say_ready() { say("READY=1"); }
  /// Call it from the loop that the watchdog is to guard.
  void say_alive() {
    const auto now = std::chrono::steady_clock::now();
    if (!between_signs_ || now < next_sign_) return;
    next_sign_ = now + *between_signs_;
    say("WATCHDOG=1");
  }

 private:
  using Local = asio::local::datagram_protocol;

  void say(std::string_view message) {
    if (path_.empty() || path_.size() >= sizeof(sockaddr_un::sun_path)) return;
    asio::error_code left_to_systemd;
    if (!socket_.is_open()) socket_.open(Local(), left_to_systemd);
    socket_.non_blocking(true, left_to_systemd);
    socket_.send_to(asio::buffer(message), Local::endpoint(path_), 0, left_to_systemd);
  }

  Local::socket socket_;
  std::string path_;
  std::optional<std::chrono::microseconds> between_signs_;
  std::chrono::steady_clock::time_point next_sign_;
};

}  // namespace iabc::service
