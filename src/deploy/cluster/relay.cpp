#include "deploy/cluster/relay.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cmath>

#include "core/network/parallel.hpp"
#include "deploy/plan/deployment.hpp"

namespace iabc::cluster {

Relay::Relay(asio::io_context& io, const Network& network, const simulation::Roster& roster,
             const Weather& weather, const simulation::LossRates& rates, const RunOptions& run,
             const protocol::Schedule& schedule, double slot_ms)
    : io_(io),
      network_(network),
      roster_(roster),
      weather_(weather),
      slot_ms_(slot_ms),
      lag_(run.lag),
      schedule_(schedule),
      random_(run.seed, 3),
      ports_(network.node_count()),
      capacity_((8 + 2 * run.window()) * network.link_count()) {
  sockets_.reserve(network.node_count());
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const auto senders = network.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place)
      links_.emplace(runtime::wire_ids(network, {senders[place], node}, link_number(senders, place)),
                     rates.of({senders[place], node}, network));
    service::Udp::socket& socket = sockets_.emplace_back(io);
    service::open_socket(socket, {asio::ip::address_v4::loopback(), 0});
    ::fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC);
    service::watch(socket, [this, &socket, node] {
      service::drain(socket, 256, [&](std::span<const std::uint8_t> datagram) { take(node, datagram); });
    });
  }
}

runtime::Address Relay::entrance(NodeId node) const {
  return {"127.0.0.1", sockets_[node].local_endpoint().port()};
}

void Relay::take(NodeId node, std::span<const std::uint8_t> datagram) {
  protocol::VectorPacket packet;
  if (protocol::decode_front(datagram.data(), datagram.size(), packet) == 0 || node_with(packet.to) != node)
    return;
  if (roster_.is_dead(node_with(packet.from), packet.round)) return;
  const Parcel parcel{static_cast<const protocol::Packet&>(packet), {datagram.begin(), datagram.end()}};
  if (parcel.packet.round == round_ || parcel.packet.round > schedule_.rounds) return forward(parcel);
  if (parcel.packet.round > round_ && held_.size() < capacity_) held_.push_back(parcel);
}

void Relay::release_round(std::uint32_t round, const std::vector<Fault>& faults) {
  round_ = round;
  lies_.clear();
  for (const Fault& fault : faults)
    lies_[runtime::wire_ids(network_, fault.link, fault.number)].push_back(
        fault.value.value_or(std::nan("")));
  for (const Parcel& parcel : held_) {
    if (parcel.packet.round == round) forward(parcel);
  }
  std::erase_if(held_, [&](const Parcel& parcel) { return parcel.packet.round <= round; });
}

void Relay::forward(Parcel parcel) {
  if (const auto found = lies_.find({parcel.packet.from, parcel.packet.to}); found != lies_.end()) {
    const std::vector<double>& lie = found->second;
    if (std::ranges::all_of(lie, [](double value) { return std::isnan(value); }) ||
        protocol::packet_size_for(lie.size()) > parcel.bytes.size())
      return;
    if (parcel.packet.round > schedule_.rounds)
      parcel.packet.level = static_cast<std::uint16_t>(schedule_.levels);
    protocol::encode_vector(parcel.packet, lie.data(), lie.size(), parcel.bytes.data());
  }
  const auto link = links_.find({parcel.packet.from, parcel.packet.to});
  if (link == links_.end() || link->second.loses(random_) || random_.chance(weather_.loss)) return;
  const double delay_ms =
      weather_.delay_ms + static_cast<double>(random_.below(lag_ + std::uint64_t{1})) * slot_ms_;
  for (int copies = random_.chance(weather_.duplication) ? 2 : 1; copies > 0; --copies) {
    deliver(parcel, delay_ms + (random_.chance(weather_.reordering) ? random_.unit() * slot_ms_ / 3 : 0));
  }
}

void Relay::deliver(const Parcel& parcel, double delay_ms) {
  if (delay_ms == 0) {
    const NodeId node = node_with(parcel.packet.to);
    asio::error_code counts_as_a_drop;
    if (ports_[node] != 0)
      sockets_[node].send_to(asio::buffer(parcel.bytes), {asio::ip::address_v4::loopback(), ports_[node]}, 0,
                             counts_as_a_drop);
  } else if (in_flight_.size() < capacity_) {
    const auto timer = in_flight_.emplace(
        in_flight_.end(), io_, std::chrono::microseconds(static_cast<std::int64_t>(delay_ms * 1000)));
    timer->async_wait([this, timer, parcel](const asio::error_code&) {
      deliver(parcel, 0);
      in_flight_.erase(timer);
    });
  }
}

}  // namespace iabc::cluster
