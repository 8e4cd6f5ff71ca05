#pragma once

#include <functional>
#include <span>
#include <utility>
// Asio 1.22 uses std::exchange without including <utility> itself.
#include <asio.hpp>

namespace iabc::service {

using Udp = asio::ip::udp;

/// Bound, non-blocking, and with room for a burst.
inline void open_socket(Udp::socket& socket, const Udp::endpoint& local, bool one_family = false) {
  socket.open(local.protocol());
  if (one_family && local.protocol() == Udp::v6()) socket.set_option(asio::ip::v6_only(true));
  socket.bind(local);
  socket.non_blocking(true);
  asio::error_code best_effort;
  socket.set_option(asio::socket_base::receive_buffer_size(1 << 20), best_effort);
}

/// Takes at most `most` waiting datagrams, so that a flood cannot hold up the clock.
template <class Visit>
void drain(Udp::socket& socket, std::size_t most, const Visit& visit) {
  // Longer than any packet, so that an overlong datagram is not cut down to a valid one.
  std::array<std::uint8_t, 1280> bytes;
  for (asio::error_code error; most > 0 && error != asio::error::would_block; --most) {
    const std::size_t size = socket.receive(asio::buffer(bytes), 0, error);
    if (!error) visit(std::span<const std::uint8_t>(bytes.data(), size));
  }
}

/// Calls `on_readable` whenever datagrams are waiting.
inline void watch(Udp::socket& socket, const std::function<void()>& on_readable) {
  socket.async_wait(Udp::socket::wait_read, [&socket, on_readable](const asio::error_code& error) {
    if (error == asio::error::operation_aborted) return;
    on_readable();
    watch(socket, on_readable);
  });
}

}  // namespace iabc::service
