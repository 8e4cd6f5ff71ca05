#include "runtime/sealing.hpp"

#include <sodium.h>

#include <algorithm>
#include <stdexcept>

namespace iabc::runtime {

static_assert(protocol::tag_size == crypto_auth_BYTES && sizeof(Key) == crypto_auth_KEYBYTES);

std::span<const std::uint8_t> seal(const Configuration& configuration, const Peer& receiver,
                                   const protocol::Packet& packet, Datagram& datagram) {
  protocol::encode(packet, datagram.data());
  if (!configuration.keyed) return std::span(datagram).first(protocol::packet_size);
  crypto_auth(datagram.data() + protocol::packet_size, datagram.data(), protocol::packet_size,
              receiver.key.data());
  return datagram;
}

Unsealed unseal(const Configuration& configuration, std::span<const std::uint8_t> datagram) {
  const std::vector<Peer>& senders = configuration.senders;
  Unsealed found{Seal::malformed, {}, senders.size()};
  if (!protocol::decode(datagram.data(), std::min(datagram.size(), protocol::packet_size), found.packet))
    return found;
  const auto sender = std::ranges::lower_bound(senders, found.packet.from, {}, &Peer::id);
  const bool known = sender != senders.end() && sender->id == found.packet.from;
  if (known) found.link = static_cast<std::size_t>(sender - senders.begin());
  const bool bare = datagram.size() == protocol::packet_size;
  if (!configuration.keyed) {
    found.seal = bare ? Seal::sound : Seal::unexpected;
  } else if (!known || bare) {
    found.seal = known ? Seal::missing : Seal::stranger;
  } else {
    const bool authentic = datagram.size() == sizeof(Datagram) &&
                           crypto_auth_verify(datagram.data() + protocol::packet_size, datagram.data(),
                                              protocol::packet_size, sender->key.data()) == 0;
    found.seal = authentic ? Seal::sound : Seal::wrong;
  }
  return found;
}

void start_sodium() {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
}

}  // namespace iabc::runtime
