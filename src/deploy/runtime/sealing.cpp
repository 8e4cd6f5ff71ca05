#include "deploy/runtime/sealing.hpp"

#include <sodium.h>

#include <stdexcept>

namespace iabc::runtime {

static_assert(protocol::tag_size == crypto_auth_BYTES && sizeof(Key) == crypto_auth_KEYBYTES);

namespace {

using HashedKey = crypto_auth_hmacsha512256_state;

/// For each peer its key, and then its old one if it has any.
using PeerKeys = std::vector<std::vector<HashedKey>>;

PeerKeys hash_keys(const std::vector<Peer>& peers) {
  PeerKeys states(peers.size());
  for (std::size_t link = 0; link < peers.size(); ++link) {
    crypto_auth_hmacsha512256_init(&states[link].emplace_back(), peers[link].key.data(), sizeof(Key));
    if (peers[link].old_key_until_us > 0)
      crypto_auth_hmacsha512256_init(&states[link].emplace_back(), peers[link].old_key.data(), sizeof(Key));
  }
  return states;
}

void write_tag(HashedKey state, std::span<const std::uint8_t> packet, std::uint8_t* tag) {
  crypto_auth_hmacsha512256_update(&state, packet.data(), packet.size());
  crypto_auth_hmacsha512256_final(&state, tag);
}

bool has_right_tag(const HashedKey& key, std::span<const std::uint8_t> datagram, std::size_t packet_size) {
  if (datagram.size() != packet_size + protocol::tag_size) return false;
  std::array<std::uint8_t, protocol::tag_size> tag{};
  write_tag(key, datagram.first(packet_size), tag.data());
  return crypto_verify_32(tag.data(), datagram.data() + packet_size) == 0;
}

}  // namespace

/// Hashing the key is half the work of a tag, so it is done once for each link.
struct Sealer::HashedKeys {
  PeerKeys senders;
  PeerKeys receivers;
};

Sealer::Sealer(const Configuration& configuration) : configuration_(configuration) {
  if (!configuration.keyed) return;
  start_sodium();
  keys_ = std::make_shared<HashedKeys>(
      HashedKeys{hash_keys(configuration.senders), hash_keys(configuration.receivers)});
}

std::span<const std::uint8_t> Sealer::seal(std::size_t receiver, std::size_t size, Datagram& datagram,
                                           bool with_old_key) const {
  const auto packet = std::span(datagram).first(size);
  if (!configuration_.keyed) return packet;
  write_tag(keys_->receivers[receiver].at(with_old_key ? 1 : 0), packet, datagram.data() + size);
  return std::span(datagram).first(size + protocol::tag_size);
}

Unsealed Sealer::unseal(std::span<const std::uint8_t> datagram, std::uint64_t now_us) const {
  const std::vector<Peer>& senders = configuration_.senders;
  Unsealed found{Seal::malformed, {}, senders.size()};
  const std::size_t size = protocol::decode_front(datagram.data(), datagram.size(), found.packet);
  if (size == 0) return found;
  found.link = configuration_.link_from(found.packet.from);
  const bool known = found.link < senders.size();
  const bool bare = datagram.size() == size;
  if (!configuration_.keyed) {
    found.seal = bare ? Seal::sound : Seal::unexpected;
  } else if (!known || bare) {
    found.seal = known ? Seal::missing : Seal::stranger;
  } else {
    const std::vector<HashedKey>& keys = keys_->senders[found.link];
    const bool is_right =
        has_right_tag(keys[0], datagram, size) ||
        (now_us < senders[found.link].old_key_until_us && has_right_tag(keys[1], datagram, size));
    found.seal = is_right ? Seal::sound : Seal::wrong;
  }
  return found;
}

void start_sodium() {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
}

}  // namespace iabc::runtime
