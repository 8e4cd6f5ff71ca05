// The protocol's node behind its keys. Still no I/O: datagrams go in and come out.
#pragma once

#include <span>

#include "runtime/configuration.hpp"

namespace iabc::runtime {

/// By protocol::Reception, and then the packets whose tag was wrong.
inline constexpr std::array reception_names{"accepted",    "malformed",  "other_run", "stranger", "old_round",
                                            "early_round", "not_finite", "duplicate", "forged"};
using PacketCounts = std::array<std::uint64_t, reception_names.size()>;

using Datagram = std::array<std::uint8_t, protocol::packet_size + protocol::tag_size>;

class SecuredNode {
 public:
  /// Keeps a reference to the configuration.
  SecuredNode(const Configuration& configuration, double input, std::uint32_t first_round);

  protocol::Node<double>& node() { return node_; }
  const PacketCounts& counts() const { return counts_; }

  /// Returns the part of `datagram` to send.
  std::span<const std::uint8_t> seal(const Peer& receiver, Datagram& datagram) const;
  /// On a link with a key, nothing changes before the tag has been checked.
  void receive(std::span<const std::uint8_t> datagram);

 private:
  std::size_t classify(std::span<const std::uint8_t> datagram);

  const Configuration& configuration_;
  std::vector<std::uint32_t> sender_ids_;
  std::vector<double> storage_;
  protocol::Node<double> node_;
  PacketCounts counts_{};
};

}  // namespace iabc::runtime
