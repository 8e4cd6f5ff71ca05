#include "runtime/udp_node.hpp"

#include <fmt/format.h>

#include "iabc/error.hpp"
#include "runtime/sockets.hpp"
#include "support/words.hpp"

namespace iabc::runtime {
namespace {

std::uint32_t round_under_way(const Timetable& timetable) {
  const std::uint64_t now = now_us();
  if (now < timetable.start_us) return 1;
  if (now >= timetable.end_of(timetable.rounds)) {
    throw InputError(fmt::format(
        "the run ended {:.1f} s ago; to run again, give every node the same --start, such as {}",
        static_cast<double>(now - timetable.end_of(timetable.rounds)) / 1e6, now / 1'000'000 + 30));
  }
  return static_cast<std::uint32_t>((now - timetable.start_us) / timetable.slot_us + 1);
}

class UdpNode {
 public:
  UdpNode(const Configuration& configuration, double input,
          const std::function<void(const NodeEvent&)>& report)
      : configuration_(configuration),
        timetable_(configuration.timetable),
        report_(report),
        secured_(configuration, input, round_under_way(timetable_)),
        node_(secured_.node()) {
    const Udp::endpoint local = resolve(configuration.listen, std::nullopt);
    try {
      open_socket(socket_, local);
      for (const Peer& receiver : configuration.receivers) {
        const Udp protocol =
            destinations_.emplace_back(resolve(receiver.address, local.protocol())).protocol();
        if (protocol != local.protocol() && !other_family_.is_open())
          open_socket(other_family_, Udp::endpoint(protocol, 0));
      }
    } catch (const asio::system_error& error) {
      throw InputError(
          fmt::format("cannot listen on {}: {}", quote(configuration.listen.text()), error.code().message()));
    }
  }

  NodeEvent run() {
    NodeEvent start = event(NodeEvent::Kind::start, node_.round());
    start.port = socket_.local_endpoint().port();
    report_(start);
    signals_.async_wait([this](const asio::error_code&, int) { io_.stop(); });
    watch(socket_, [this] { receive(); });
    at(timetable_.end_of(node_.round() - 1), &UdpNode::open_round);
    io_.run();
    NodeEvent end = event(NodeEvent::Kind::end, node_.round() - 1);
    end.failures = rounds_over_faults_;
    end.packets = secured_.counts();
    end.interrupted = node_.round() <= timetable_.rounds;
    report_(end);
    return end;
  }

 private:
  Udp::endpoint resolve(const Address& address, std::optional<Udp> preferred) {
    asio::error_code error;
    const auto literal = asio::ip::make_address(address.host, error);
    if (!error) return {literal, address.port};
    const auto found = Udp::resolver(io_).resolve(address.host, std::to_string(address.port), error);
    if (error || found.empty())
      throw InputError(fmt::format("cannot find the host {}: {}", quote(address.host), error.message()));
    const auto match = std::find_if(found.begin(), found.end(), [&](const auto& entry) {
      return entry.endpoint().protocol() == preferred;
    });
    return (match == found.end() ? found.begin() : match)->endpoint();
  }

  NodeEvent event(NodeEvent::Kind kind, std::uint32_t round) const {
    return {kind, round, node_.value(), 0, {}, 0, {}, false};
  }

  void at(std::uint64_t time_us, void (UdpNode::*action)()) {
    timer_.expires_at(at_us(time_us));
    timer_.async_wait([this, action](const asio::error_code&) { (this->*action)(); });
  }

  void receive() {
    drain(socket_, 64 + 2 * configuration_.senders.size(),
          [&](std::span<const std::uint8_t> datagram) { secured_.receive(datagram); });
  }

  void open_round() {
    if (node_.round() > timetable_.rounds) return io_.stop();
    Datagram datagram{};
    for (std::size_t link = 0; link < destinations_.size(); ++link) {
      const auto bytes = secured_.seal(configuration_.receivers[link], datagram);
      const bool same_family = !other_family_.is_open() ||
                               destinations_[link].protocol() != other_family_.local_endpoint().protocol();
      asio::error_code counts_as_a_drop;
      (same_family ? socket_ : other_family_)
          .send_to(asio::buffer(bytes.data(), bytes.size()), destinations_[link], 0, counts_as_a_drop);
    }
    at(timetable_.end_of(node_.round()), &UdpNode::close_round);
  }

  void close_round() {
    receive();
    NodeEvent played = event(NodeEvent::Kind::round, node_.round());
    for (std::size_t link = 0; link < configuration_.senders.size(); ++link)
      played.received.push_back(node_.received(link));
    played.failures = node_.finish_round();
    played.value = node_.value();
    rounds_over_faults_ += played.failures > configuration_.faults ? 1 : 0;
    report_(played);
    open_round();
  }

  const Configuration& configuration_;
  const Timetable& timetable_;
  const std::function<void(const NodeEvent&)>& report_;
  SecuredNode secured_;
  protocol::Node<double>& node_;
  asio::io_context io_{1};
  asio::signal_set signals_{io_, SIGINT, SIGTERM, SIGHUP};
  asio::system_timer timer_{io_};
  Udp::socket socket_{io_};
  /// Sends to IPv6 receivers if the node listens on IPv4, and the other way round.
  Udp::socket other_family_{io_};
  std::vector<Udp::endpoint> destinations_;
  std::uint64_t rounds_over_faults_ = 0;
};

}  // namespace

NodeEvent run_udp_node(const Configuration& configuration, double input,
                       const std::function<void(const NodeEvent&)>& report) {
  return UdpNode(configuration, input, report).run();
}

}  // namespace iabc::runtime
