// Stands between the nodes. It holds each round's packets until the adversary has chosen, and then
// forwards, rewrites or drops them. It has no keys.
#pragma once

#include <list>
#include <map>

#include "core/support/random.hpp"
#include "deploy/runtime/sealing.hpp"
#include "deploy/service/sockets.hpp"
#include "iabc/cluster.hpp"
#include "simulate/adversaries/roster.hpp"
#include "simulate/post/loss_rates.hpp"

namespace iabc::cluster {

class Relay {
 public:
  /// Keeps references to the network and the roster. In check slots, the links of the last round go on lying.
  Relay(asio::io_context& io, const Network& network, const simulation::Roster& roster,
        const Weather& weather, const simulation::LossRates& rates, const RunOptions& run,
        const protocol::Schedule& schedule, double slot_ms);

  /// Where packets for this node must be sent.
  runtime::Address entrance(NodeId node) const;
  void set_port(NodeId node, std::uint16_t port) { ports_[node] = port; }
  void release_round(std::uint32_t round, const std::vector<Fault>& faults);

 private:
  struct Parcel {
    protocol::Packet packet;
    std::vector<std::uint8_t> bytes;
  };

  void take(NodeId node, std::span<const std::uint8_t> datagram);
  NodeId node_with(std::uint32_t wire_id) const { return wire_id / network_.most_parallel(); }
  void forward(Parcel parcel);
  void deliver(const Parcel& parcel, double delay_ms);

  asio::io_context& io_;
  const Network& network_;
  const simulation::Roster& roster_;
  Weather weather_;
  double slot_ms_;
  std::uint32_t lag_;
  protocol::Schedule schedule_;
  Random random_;
  /// By the ids in the packets.
  std::map<Link, simulation::LossyLink> links_;
  /// One for each receiver, since a single socket would overflow in a round's burst.
  std::vector<service::Udp::socket> sockets_;
  std::vector<std::uint16_t> ports_;
  std::uint32_t round_ = 0;
  /// By the ids in the packets, and then by coordinate, with NaN for a drop.
  std::map<Link, std::vector<double>> lies_;
  /// Both of these are bounded by `capacity_`; a packet beyond that is lost.
  std::vector<Parcel> held_;
  std::list<asio::steady_timer> in_flight_;
  std::size_t capacity_;
};

}  // namespace iabc::cluster
