// A node's port, on IPv4, IPv6 or both.
#pragma once

#include "deploy/runtime/configuration.hpp"
#include "deploy/service/sockets.hpp"

namespace iabc::service {

class UdpPort {
 public:
  /// An address is taken as it is. A name stands for every address of the device, since it often resolves to
  /// another one here than elsewhere; localhost stays on loopback. Throws InputError.
  UdpPort(asio::io_context& io, const runtime::Address& listen);

  std::uint16_t number() const { return number_; }
  void watch(const std::function<void()>& on_readable);
  void drain(std::size_t most, const std::function<void(std::span<const std::uint8_t>)>& visit);
  /// A failure counts as a drop.
  void send(std::span<const std::uint8_t> datagram, const Udp::endpoint& destination);

 private:
  Udp::socket& socket_for(const Udp::endpoint& endpoint) {
    return sockets_[endpoint.protocol() == Udp::v6() ? 1 : 0];
  }
  asio::error_code listen_on(const asio::ip::address& address, bool one_family);

  std::array<Udp::socket, 2> sockets_;
  std::vector<Udp::socket*> listening_;
  std::uint16_t number_;
};

}  // namespace iabc::service
