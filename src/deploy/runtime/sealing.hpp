// Packets behind their keys.
#pragma once

#include <memory>
#include <span>

#include "deploy/runtime/configuration.hpp"
#include "iabc/node.hpp"

namespace iabc::runtime {

using Datagram =
    std::array<std::uint8_t, protocol::packet_size_for(protocol::max_dimensions) + protocol::tag_size>;

enum class Seal { malformed, stranger, missing, unexpected, wrong, sound };

struct Unsealed {
  Seal seal = Seal::malformed;
  /// What the datagram claims. Only with a sound seal may it change a value. It refers to the datagram.
  protocol::VectorPacket packet;
  /// The place of the sender that it names, or the number of senders.
  std::size_t link = 0;
};

class Sealer {
 public:
  /// Keeps a reference to the configuration.
  explicit Sealer(const Configuration& configuration);

  /// Adds any tag behind a packet of this size. Returns the part of `datagram` to send to the receiver in
  /// this place.
  std::span<const std::uint8_t> seal(std::size_t receiver, std::size_t size, Datagram& datagram,
                                     bool with_old_key = false) const;
  /// The time says whether an old key still counts.
  Unsealed unseal(std::span<const std::uint8_t> datagram, std::uint64_t now_us) const;

 private:
  struct HashedKeys;
  const Configuration& configuration_;
  std::shared_ptr<const HashedKeys> keys_;
};

/// Before any other use of keys.
void start_sodium();

}  // namespace iabc::runtime
