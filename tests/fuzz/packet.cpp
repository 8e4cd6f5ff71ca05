// A node meets datagrams and steps of its clock. Those of one sender never move it, since it trims one value,
// and with keys none counts. A datagram that decodes encodes to the same bytes.
#include <algorithm>
#include <cstdlib>

#include "deploy/runtime/agent.hpp"
#include "deploy/runtime/status_json.hpp"

namespace {

using namespace iabc;

class SuspiciousHost : public runtime::Transport, public runtime::User {
 public:
  NodeValue value;

 private:
  runtime::Reading take_reading(std::uint64_t /*now_us*/) override { return {ReadingState::fresh, value}; }
  void send(std::size_t /*receiver*/, std::span<const std::uint8_t> /*datagram*/) override {}
  void remark(std::uint64_t /*now_us*/, const std::string& /*text*/) override {}
  void report(const runtime::NodeEvent& event) override {
    if (event.value != value || event.result.settled == true || event.result.confirmed == true) std::abort();
  }
};

void check_round_trip(std::span<const std::uint8_t> datagram) {
  protocol::VectorPacket packet;
  const std::size_t size = protocol::decode_front(datagram.data(), datagram.size(), packet);
  if (size == 0) return;
  NodeValue value;
  while (value.size() < packet.dimensions) value.push_back(packet.coordinate(value.size()));
  runtime::Datagram again{};
  if (protocol::encode_vector(packet, value.data(), value.size(), again.data()) != size ||
      !std::ranges::equal(datagram.first(size), std::span(again).first(size)))
    std::abort();
}

/// The input is records of a signed step in quarters of a slot, a length, and a datagram.
void play(std::span<const std::uint8_t> input, bool keyed, std::uint64_t every_us, std::size_t dimensions) {
  runtime::Configuration configuration;
  configuration.faults = 1;
  configuration.keyed = keyed;
  configuration.epsilon = 1;
  configuration.timetable = {0, 256, 3, every_us == 0 ? 1U : 2U, every_us};
  if (dimensions > 1) configuration.allowances = {.memory = 2, .levels = 2};
  for (const std::uint32_t id : {1, 2, 3}) configuration.senders.push_back({std::to_string(id), id, {}, {}});
  configuration.dimensions = dimensions;
  SuspiciousHost host;
  host.value.assign(dimensions, 5);
  runtime::Agent agent(configuration, std::nullopt, host, host);
  std::int64_t now_us = 0;
  agent.advance(0);
  while (input.size() >= 2) {
    now_us = std::max<std::int64_t>(0, now_us + 64 * static_cast<std::int8_t>(input[0]));
    const auto bytes = input.subspan(2, std::min<std::size_t>(input[1], input.size() - 2));
    input = input.subspan(2 + bytes.size());
    std::vector<std::uint8_t> datagram(bytes.begin(), bytes.end());
    check_round_trip(datagram);
    if (datagram.size() > 31 && datagram[31] <= 3) datagram[31] = 1;  // The sender's id.
    agent.advance(now_us);
    if (agent.receive(datagram, now_us) && keyed) std::abort();
  }
  runtime::parse_status(runtime::to_json_line(agent.status(now_us)));
  runtime::to_json_line(configuration, agent.leave());
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const bool keyed : {false, true}) {
    for (const std::uint64_t every_us : {0, 1280}) {
      for (const std::size_t dimensions : {1, 2}) play({data, size}, keyed, every_us, dimensions);
    }
  }
  return 0;
}
