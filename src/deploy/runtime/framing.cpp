#include "deploy/runtime/framing.hpp"

#include <sodium.h>

namespace iabc::runtime {

bool hmac_sha256(const std::uint8_t* key, const std::uint8_t* message, std::size_t size,
                 std::uint8_t* digest) {
  return crypto_auth_hmacsha256(digest, message, size, key) == 0;
}

void Framer::send(const protocol::Packet& packet, std::uint64_t period, const double* coordinates,
                  std::uint64_t now_us, const Send& send) const {
  const std::vector<Peer>& receivers = configuration_.receivers;
  Datagram message{};
  protocol::FrameCodec codec(configuration_.dimensions, message.data(), hmac_sha256);
  codec.load(packet, period, coordinates);
  std::array<std::uint8_t, protocol::max_frame_size> frame{};
  std::vector<std::size_t> places;
  std::size_t cursor = 0;
  while (const std::size_t size = codec.write(receivers.data(), receivers.size(), configuration_.frame_limit,
                                              now_us, cursor, frame.data())) {
    places.clear();
    for (std::size_t place = 0; place < receivers.size(); ++place) {
      if (protocol::is_served(receivers[place], now_us) &&
          protocol::is_addressed_to(frame.data(), receivers[place].id))
        places.push_back(place);
    }
    send(places, std::span(frame).first(size));
  }
}

Unsealed Framer::open(std::span<const std::uint8_t> frame, protocol::Moment own, std::uint64_t now_us) {
  const std::vector<Peer>& senders = configuration_.senders;
  Unsealed found{Seal::malformed, {}, senders.size()};
  found.packet.run.deployment = configuration_.deployment;
  found.packet.to = configuration_.id;
  protocol::FrameCodec codec(configuration_.dimensions, message_.data(), hmac_sha256);
  const protocol::Reception reception =
      codec.read(frame.data(), frame.size(), configuration_.timetable, own, found.packet);
  if (reception == protocol::Reception::malformed) return found;
  found.seal = Seal::stranger;
  if (reception == protocol::Reception::accepted) found.link = configuration_.link_from(found.packet.from);
  if (found.link < senders.size())
    found.seal =
        codec.is_from(senders[found.link], frame.data(), frame.size(), now_us) ? Seal::sound : Seal::wrong;
  return found;
}

}  // namespace iabc::runtime
