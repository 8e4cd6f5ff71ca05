#include "deploy/service/udp_port.hpp"

#include <fmt/format.h>

#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc::service {

UdpPort::UdpPort(asio::io_context& io, const runtime::Address& listen)
    : sockets_{Udp::socket(io), Udp::socket(io)}, number_(listen.port) {
  using asio::ip::address_v4;
  using asio::ip::address_v6;
  asio::error_code error;
  const auto literal = asio::ip::make_address(listen.host, error);
  if (!error) {
    error = listen_on(literal, false);
  } else {
    const bool local = lower_case(listen.host) == "localhost";
    error = listen_on(local ? address_v4::loopback() : address_v4::any(), true);
    // A device may have no IPv6.
    if (!error &&
        listen_on(local ? address_v6::loopback() : address_v6::any(), true) == asio::error::address_in_use)
      error = asio::error::address_in_use;
  }
  if (error) throw InputError(fmt::format("cannot listen on {}: {}", quote(listen.text()), error.message()));
}

asio::error_code UdpPort::listen_on(const asio::ip::address& address, bool one_family) {
  const Udp::endpoint local(address, number_);
  Udp::socket& socket = socket_for(local);
  try {
    open_socket(socket, local, one_family);
  } catch (const asio::system_error& error) {
    socket.close();
    return error.code();
  }
  number_ = socket.local_endpoint().port();
  listening_.push_back(&socket);
  return {};
}

void UdpPort::watch(const std::function<void()>& on_readable) {
  for (Udp::socket* socket : listening_) service::watch(*socket, on_readable);
}

void UdpPort::drain(std::size_t most, const std::function<void(std::span<const std::uint8_t>)>& visit) {
  for (Udp::socket* socket : listening_) service::drain(*socket, most, visit);
}

void UdpPort::send(std::span<const std::uint8_t> datagram, const Udp::endpoint& destination) {
  Udp::socket& socket = socket_for(destination);
  asio::error_code counts_as_a_drop;
  if (!socket.is_open()) {
    socket.open(destination.protocol(), counts_as_a_drop);
    socket.non_blocking(true, counts_as_a_drop);
  }
  socket.send_to(asio::buffer(datagram.data(), datagram.size()), destination, 0, counts_as_a_drop);
}

}  // namespace iabc::service
