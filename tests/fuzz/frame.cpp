// A C node and a library node meet the same frames and steps of their clock. None counts without a tag from
// its sender's key. With one, both nodes take the same, and one sender never moves them, since they trim one
// value.
#include <cstdlib>

#include "iabc/node.hpp"
#include "tests/deploy/c_device.hpp"

namespace {

using namespace iabc;

void require(bool holds) {
  if (!holds) std::abort();
}

runtime::Configuration node_zero(std::uint64_t every_us, std::size_t dimensions) {
  runtime::Configuration configuration;
  configuration.listen = {"host", 1};
  configuration.faults = 1;
  configuration.epsilon = 1;
  configuration.range = {{0, 10}};
  configuration.timetable = {0, 256, 3, 2, every_us};
  configuration.dimensions = dimensions;
  configuration.frame_limit = 51;
  if (dimensions > 1) configuration.allowances = {.memory = 2, .levels = 4};
  for (const std::uint8_t id : {1, 2, 3})
    configuration.senders.push_back({std::to_string(id), id, {}, {id, 7}, 1, {id, 8}, 2000});
  return configuration;
}

/// Makes it node 1's, and gives it a last tag that is right for the period and slot that it names.
void sign(std::vector<std::uint8_t>& frame, const runtime::Configuration& configuration) {
  const std::size_t front = protocol::frame_size_for(configuration.dimensions, 0);
  if (frame.size() < front + protocol::short_tag_size) return;
  protocol::detail::put(&frame[1], 2, 1);
  std::vector<std::uint8_t> message(24);
  protocol::detail::put(&message[8], 8, configuration.timetable.start_of(frame[3]));
  protocol::detail::put(&message[16], 4, protocol::detail::get(&frame[4], 2));
  protocol::detail::put(&message[20], 4, frame.size());
  message.insert(message.end(), frame.data(), frame.data() + front);
  runtime::Key digest{};
  runtime::hmac_sha256(configuration.senders[0].key.data(), message.data(), message.size(), digest.data());
  std::copy_n(digest.begin(), protocol::short_tag_size, frame.end() - protocol::short_tag_size);
}

/// The input is records of a signed step in quarters of a slot, a length, and a frame.
void play(std::span<const std::uint8_t> input, const runtime::Configuration& configuration,
          const std::string& text, bool signs) {
  const NodeValue value(configuration.dimensions, 5);
  testing::CDevice device(configuration);
  Node twin(text);
  require(device.start(0) == IABC_STARTED);
  iabc_set_reading(device.node(), value.data());
  twin.set_reading(value, 0);
  twin.advance(0);
  iabc_result result;
  iabc_advance(device.node(), 0, &result);
  for (std::int64_t now_us = 0; input.size() >= 2;) {
    now_us = std::max<std::int64_t>(0, now_us + 64 * static_cast<std::int8_t>(input[0]));
    const auto bytes = input.subspan(2, std::min<std::size_t>(input[1], input.size() - 2));
    input = input.subspan(2 + bytes.size());
    for (const NodeResult& expected : twin.advance(now_us).results) {
      require(iabc_advance(device.node(), now_us, &result) && result.period == expected.period);
      require(expected.value == value && std::equal(value.begin(), value.end(), result.value) &&
              !result.settled);
    }
    require(!iabc_advance(device.node(), now_us, &result));
    // The C node remembers fewer gaps between the periods that it has played, and so may wait longer.
    if (iabc_due_us(device.node()) > twin.due_us()) return;
    std::vector<std::uint8_t> frame(bytes.begin(), bytes.end());
    if (signs) sign(frame, configuration);
    const bool counts = device.receive(frame, now_us) == IABC_ACCEPTED;
    require(counts == twin.receive(frame, now_us) && (signs || !counts));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::array configurations{node_zero(0, 1), node_zero(1280, 1), node_zero(1536, 2)};
  static const std::array texts{to_json(configurations[0]), to_json(configurations[1]),
                                to_json(configurations[2])};
  // Making a node costs more than playing it, so the first byte chooses just one.
  if (size > 0)
    play({data + 1, size - 1}, configurations[data[0] / 2 % 3], texts[data[0] / 2 % 3], data[0] % 2 == 1);
  return 0;
}
