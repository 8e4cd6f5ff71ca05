#include "iabc/node.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/times.hpp"
#include "deploy/runtime/agent.hpp"

namespace iabc {

std::vector<std::vector<std::uint8_t>> NodeOutput::frames() const {
  std::vector<std::vector<std::uint8_t>> distinct;
  for (const OutgoingPacket& packet : packets) {
    if (distinct.empty() || distinct.back() != packet.bytes) distinct.push_back(packet.bytes);
  }
  return distinct;
}

struct Node::State : runtime::Transport, runtime::User {
  State(const Text& text, const NodeOptions& given)
      : options(given), agent(configuration_in(text), options.max_age_seconds, *this, *this) {}

  runtime::Configuration configuration_in(const Text& text) const {
    return runtime::with_options(runtime::parse_configuration(text), options);
  }

  runtime::Reading take_reading(std::uint64_t now_us) override {
    reading.age_seconds = std::max(0.0, seconds_between(reading_us, now_us));
    runtime::Reading taken = reading;
    if (reading.state == ReadingState::fresh) reading.state = ReadingState::stale;
    return taken;
  }

  void send(std::size_t receiver, std::span<const std::uint8_t> datagram) override {
    const runtime::Peer& peer = agent.configuration().receivers[receiver];
    output.packets.push_back({peer.name, peer.address.text(), {datagram.begin(), datagram.end()}});
  }

  void report(const runtime::NodeEvent& event) override {
    if (event.kind == runtime::NodeEvent::Kind::result) output.results.push_back(event.result);
  }

  void remark(std::uint64_t /*now_us*/, const std::string& text) override { output.notes.push_back(text); }

  const NodeOptions options;
  runtime::Agent agent;
  runtime::Reading reading{ReadingState::missing, {}, 0, "none was set"};
  std::uint64_t reading_us = 0;
  NodeOutput output;
};

Node::Node(std::string configuration, const NodeOptions& options)
    : Node(std::make_unique<State>(decode("the configuration", std::move(configuration)), options)) {}
Node Node::load(const std::string& path, const NodeOptions& options) {
  return Node(std::make_unique<State>(load_text(path), options));
}
Node::Node(std::unique_ptr<State> state) : state_(std::move(state)) {}
Node::Node(Node&&) noexcept = default;
Node& Node::operator=(Node&&) noexcept = default;
Node::~Node() = default;

const std::string& Node::name() const { return state_->agent.configuration().name; }

std::size_t Node::dimensions() const { return state_->agent.configuration().dimensions; }

void Node::reload(std::string configuration) {
  state_->agent.offer(state_->configuration_in(decode("the configuration", std::move(configuration))));
}

void Node::reload_from(const std::string& path) {
  state_->agent.offer(state_->configuration_in(load_text(path)));
}

void Node::set_reading(std::span<const double> coordinates, std::uint64_t now_us) {
  state_->reading = {ReadingState::fresh, {}, 0, "it"};
  if (std::ranges::all_of(coordinates, protocol::is_finite<double>))
    state_->reading.value.assign(coordinates.begin(), coordinates.end());
  state_->reading_us = now_us;
}

bool Node::receive(std::span<const std::uint8_t> packet, std::uint64_t now_us) {
  return state_->agent.receive(packet, now_us);
}

NodeOutput Node::advance(std::uint64_t now_us) {
  state_->agent.advance(now_us);
  return std::exchange(state_->output, {});
}

std::uint64_t Node::due_us() const { return state_->agent.due_us(); }
bool Node::finished() const { return state_->agent.finished(); }
NodeStatus Node::status(std::uint64_t now_us) const { return state_->agent.status(now_us); }

}  // namespace iabc
