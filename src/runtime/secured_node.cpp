#include "runtime/secured_node.hpp"

#include <sodium.h>

#include <algorithm>
#include <stdexcept>

namespace iabc::runtime {
namespace {

static_assert(protocol::tag_size == crypto_auth_BYTES && sizeof(Key) == crypto_auth_KEYBYTES);

std::vector<std::uint32_t> ids_of(const std::vector<Peer>& peers) {
  std::vector<std::uint32_t> ids(peers.size());
  std::ranges::transform(peers, ids.begin(), &Peer::id);
  return ids;
}

}  // namespace

SecuredNode::SecuredNode(const Configuration& configuration, double input, std::uint32_t first_round)
    : configuration_(configuration),
      sender_ids_(ids_of(configuration.senders)),
      storage_(protocol::Node<double>::storage_per_sender * sender_ids_.size()),
      node_({{configuration.deployment, configuration.timetable.start_us},
             configuration.id,
             configuration.faults,
             configuration.rule,
             sender_ids_.data(),
             sender_ids_.size()},
            input, storage_.data(), first_round) {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
}

std::span<const std::uint8_t> SecuredNode::seal(const Peer& receiver, Datagram& datagram) const {
  protocol::encode(node_.packet_for(receiver.id), datagram.data());
  if (!configuration_.keyed) return std::span(datagram).first(protocol::packet_size);
  crypto_auth(datagram.data() + protocol::packet_size, datagram.data(), protocol::packet_size,
              receiver.key.data());
  return datagram;
}

void SecuredNode::receive(std::span<const std::uint8_t> datagram) { ++counts_[classify(datagram)]; }

std::size_t SecuredNode::classify(std::span<const std::uint8_t> datagram) {
  using protocol::Reception;
  constexpr std::size_t forged = reception_names.size() - 1;
  if (!configuration_.keyed) return static_cast<std::size_t>(node_.receive(datagram.data(), datagram.size()));
  protocol::Packet packet;
  if (!protocol::decode(datagram.data(), std::min(datagram.size(), protocol::packet_size), packet))
    return static_cast<std::size_t>(Reception::malformed);
  const std::size_t link = node_.link_from(packet.from);
  if (link == sender_ids_.size()) return static_cast<std::size_t>(Reception::stranger);
  const bool authentic =
      datagram.size() == sizeof(Datagram) &&
      crypto_auth_verify(datagram.data() + protocol::packet_size, datagram.data(), protocol::packet_size,
                         configuration_.senders[link].key.data()) == 0;
  return authentic ? static_cast<std::size_t>(node_.receive(packet)) : forged;
}

}  // namespace iabc::runtime
