// Frames behind their keys, for a deployment that broadcasts.
#pragma once

#include <functional>

#include "deploy/runtime/sealing.hpp"
#include "iabc/protocol/frame.hpp"

namespace iabc::runtime {

/// An `iabc_hmac`, without the context.
bool hmac_sha256(const std::uint8_t* key, const std::uint8_t* message, std::size_t size,
                 std::uint8_t* digest);

class Framer {
 public:
  /// Gets a frame, and the places of the receivers that have a tag in it.
  using Send =
      std::function<void(std::span<const std::size_t> receivers, std::span<const std::uint8_t> frame)>;

  /// Keeps a reference to the configuration.
  explicit Framer(const Configuration& configuration) : configuration_(configuration) {}

  void send(const protocol::Packet& packet, std::uint64_t period, const double* coordinates,
            std::uint64_t now_us, const Send& send) const;
  /// The packet refers to the framer, until the next call.
  Unsealed open(std::span<const std::uint8_t> frame, protocol::Moment own, std::uint64_t now_us);

 private:
  const Configuration& configuration_;
  Datagram message_{};
};

}  // namespace iabc::runtime
