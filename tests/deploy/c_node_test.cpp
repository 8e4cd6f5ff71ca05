// The C node and its frames, against the library's node.
#include <gtest/gtest.h>

#include "c_device.hpp"
#include "core/support/random.hpp"
#include "fleet.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

using Frame = std::vector<std::uint8_t>;

std::vector<runtime::Configuration> broadcasting(std::size_t nodes, std::uint32_t rounds,
                                                 std::uint64_t every_slots) {
  auto configurations = fleet_configurations(clique(nodes), rounds, every_slots);
  for (runtime::Configuration& configuration : configurations)
    configuration.frame_limit = protocol::max_frame_size;
  return configurations;
}

std::vector<Frame> frames_of(const runtime::Configuration& sender, std::uint64_t period, std::uint32_t slot,
                             const NodeValue& value, std::uint64_t now_us = fleet_start_us,
                             std::uint16_t level = 0) {
  std::vector<Frame> frames;
  runtime::Framer(sender).send(
      {{sender.deployment, sender.timetable.start_of(period)}, slot, sender.id, 0, 0, level}, period,
      value.data(), now_us,
      [&](auto /*receivers*/, auto frame) { frames.emplace_back(frame.begin(), frame.end()); });
  return frames;
}

/// One node in C and in C++, whose senders, clock and readings do anything.
class Twins {
 public:
  explicit Twins(std::uint64_t seed)
      : random_(seed), all_(chosen_deployment()), own_(all_[0]), device_(own_), node_(to_json(own_)) {}

  void play(std::size_t steps) {
    ASSERT_EQ(device_.start(now_us_), IABC_STARTED);
    for (std::size_t step = 0; step < steps && !skips_next_period_ && !::testing::Test::HasFailure();
         ++step) {
      const bool is_smooth = step == 0 || !random_.chance(0.01);
      if (step > 0) now_us_ += is_smooth ? random_.below(fleet_slot_us / 2) : jump_us();
      jumps_ += is_smooth ? 0 : 1;
      if (random_.chance(0.1)) set_reading();
      advance(is_smooth);
      if (has_forgotten_a_gap()) return;
      for (std::size_t sender = 1; sender < all_.size(); ++sender) hear(all_[sender]);
    }
  }

  std::size_t results = 0;
  std::size_t confirmed = 0;

 private:
  std::uint32_t below(std::uint32_t bound) { return static_cast<std::uint32_t>(random_.below(bound)); }
  std::uint64_t perhaps_soon() {
    return random_.chance(0.2) ? fleet_start_us + below(200) * fleet_slot_us : 0;
  }
  std::uint64_t jump_us() { return (random_.below(400) - 200) * (fleet_slot_us / (1 + below(8))); }

  std::vector<runtime::Configuration> chosen_deployment() {
    const std::uint32_t nodes = 2 + below(8);
    auto all = broadcasting(nodes, 1, 0);
    runtime::Timetable times{fleet_start_us, fleet_slot_us, 1 + below(random_.chance(0.1) ? 200 : 8),
                             below(6)};
    if (random_.chance(0.9)) times.every_us = (times.slots() + below(2) * below(8)) * fleet_slot_us;
    const runtime::Allowances allowed{below(4), below(2), below(2), random_.chance(0.7) ? nodes : 0,
                                      random_.chance(0.5)};
    const std::size_t dimensions = 1 + below(3);
    for (runtime::Configuration& each : all) {
      each.timetable = times;
      each.allowances = allowed;
      each.dimensions = dimensions;
      each.frame_limit = static_cast<std::uint32_t>(protocol::frame_size_for(dimensions, 1) + below(60));
      each.faults = random_.chance(0.05) ? 100 : below(3);
      each.rule = random_.chance(0.5) ? Rule::trimmed : Rule::wmsr;
      each.epsilon = 0.5;
      each.new_until_us = perhaps_soon();
      for (auto* const peers : {&each.senders, &each.receivers}) {
        for (runtime::Peer& peer : *peers) {
          peer.changing_until_us = perhaps_soon();
          peer.old_key_until_us = perhaps_soon();
          peer.old_key.fill(1);
        }
      }
    }
    return all;
  }

  NodeValue any_value() {
    NodeValue value(own_.dimensions);
    for (double& coordinate : value)
      coordinate = random_.chance(0.03) ? std::nan("") : random_.unit() * (random_.chance(0.1) ? 3 : 0.05);
    return value;
  }

  /// The C node remembers fewer gaps between the periods that it has played, and so may wait longer.
  bool has_forgotten_a_gap() {
    return jumps_ > 1 && own_.timetable.is_periodic() && iabc_due_us(device_.node()) > node_.due_us();
  }

  void set_reading() {
    const NodeValue value = any_value();
    node_.set_reading(value, now_us_);
    iabc_set_reading(device_.node(), value.data());
  }

  void advance(bool is_smooth) {
    const NodeOutput output = node_.advance(now_us_);
    iabc_result result;
    for (const NodeResult& expected : output.results) {
      ASSERT_TRUE(iabc_advance(device_.node(), now_us_, &result));
      compare(result, expected);
    }
    ASSERT_FALSE(iabc_advance(device_.node(), now_us_, &result));
    if (has_forgotten_a_gap()) return;
    EXPECT_EQ(iabc_due_us(device_.node()), node_.finished() ? UINT64_MAX : node_.due_us());
    // After a jump, only the library's node still sends for the slot before.
    const std::vector<Frame> frames = device_.frames(now_us_);
    std::vector<Frame> distinct = frames;
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    if (is_smooth) {
      EXPECT_EQ(distinct, output.frames());
    }
  }

  void compare(const iabc_result& result, const NodeResult& expected) {
    ++results;
    confirmed += result.confirmed ? 1 : 0;
    EXPECT_EQ(result.period, expected.period);
    EXPECT_EQ(NodeValue(result.value, result.value + (result.value != nullptr ? own_.dimensions : 0)),
              expected.value);
    EXPECT_EQ(result.local_spread, expected.local_spread);
    EXPECT_EQ(result.settled, expected.settled);
    EXPECT_EQ(result.confirmed, expected.confirmed == true);
    EXPECT_EQ(result.disagrees, expected.cause == protocol::Cause::disagrees);
    EXPECT_EQ(result.out_of_range, expected.out_of_range);
    for (std::size_t link = 0; link < own_.senders.size(); ++link)
      EXPECT_EQ(iabc_standing_of(device_.node(), link) == IABC_EXCUSED,
                std::ranges::count(expected.excused, own_.senders[link].name) > 0);
  }

  void hear(const runtime::Configuration& sender) {
    const runtime::Timetable& times = own_.timetable;
    const std::uint64_t clock_us =
        now_us_ + (random_.chance(0.3) ? (random_.below(9) - 4) * fleet_slot_us : 0);
    if (clock_us < times.start_us || random_.chance(sender.id % 3 == 0 ? 0.98 : 0.5)) return;
    const std::uint64_t period = std::max<std::uint64_t>(times.period_from(clock_us + 1) - 1, 1);
    const auto slot = static_cast<std::uint32_t>((clock_us - times.start_of(period)) / times.slot_us + 1);
    for (Frame& frame :
         frames_of(sender, period, slot, any_value(), clock_us, static_cast<std::uint16_t>(below(20)))) {
      if (random_.chance(0.05)) frame[random_.below(frame.size())] ^= 1U << below(8);
      const iabc_reception reception = device_.receive(frame, now_us_);
      const bool is_accepted = node_.receive(frame, now_us_);
      skips_next_period_ |=
          jumps_ > 1 && is_accepted && reception == IABC_OTHER_RUN && times.start_of(period) > now_us_;
      EXPECT_TRUE(skips_next_period_ || (reception == IABC_ACCEPTED) == is_accepted);
    }
  }

  Random random_;
  std::vector<runtime::Configuration> all_;
  const runtime::Configuration& own_;
  CDevice device_;
  Node node_;
  std::size_t jumps_ = 0;
  /// A forgotten gap may show first in an early frame of the next period.
  bool skips_next_period_ = false;
  std::uint64_t now_us_ = fleet_start_us - fleet_slot_us + random_.below(2 * fleet_slot_us);
};

TEST(CNode, DoesWhatTheLibrarysNodeDoesWhateverComesAndWhateverItsClockSays) {
  std::size_t results = 0;
  std::size_t confirmed = 0;
  for (std::uint64_t seed = 1; seed <= 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Twins twins(seed);
    twins.play(500);
    results += twins.results;
    confirmed += twins.confirmed;
  }
  EXPECT_GT(results, 500U);
  EXPECT_GT(confirmed, 50U);
}

TEST(CNode, CountsAndIgnoresFramesThatAreCutTooLongForgedOrReplayed) {
  const auto all = broadcasting(9, 5, 10);
  CDevice device(all[0]);
  device.start(fleet_start_us);
  const Frame frame = frames_of(all[1], 1, 1, {0.5}).at(0);
  ASSERT_EQ(frame.size(), 84U);
  for (std::size_t size = 0; size < 1400; ++size) {
    Frame resized = frame;
    resized.resize(size);
    const bool is_whole = size >= 28 && size <= 1232 && size % 8 == 4;
    if (size == frame.size()) continue;
    EXPECT_EQ(device.receive(resized, fleet_start_us), is_whole ? IABC_FORGED : IABC_MALFORMED) << size;
  }
  // The header, the value and this node's tag.
  for (std::size_t bit = 0; bit < 8 * 28; ++bit) {
    Frame changed = frame;
    changed[bit / 8] ^= 1U << bit % 8;
    const iabc_reception reception = device.receive(changed, fleet_start_us);
    EXPECT_TRUE(reception == IABC_FORGED || reception == IABC_STRANGER || reception == IABC_MALFORMED) << bit;
  }
  EXPECT_EQ(iabc_count(device.node(), IABC_FORGED) + iabc_count(device.node(), IABC_STRANGER) +
                iabc_count(device.node(), IABC_MALFORMED),
            1399U + 8 * 28);
  EXPECT_EQ(device.receive(frame, fleet_start_us), IABC_ACCEPTED);
  EXPECT_EQ(device.receive(frame, fleet_start_us), IABC_DUPLICATE);
  // Period 257 has the same byte in the header.
  for (const auto& [period, reception] : {std::pair(2, IABC_OTHER_RUN), {257, IABC_FORGED}}) {
    const std::uint64_t later_us = all[0].timetable.start_of(period);
    device.start(later_us);
    EXPECT_EQ(device.receive(frame, later_us), reception);
    EXPECT_EQ(device.receive(frames_of(all[1], period, 1, {0.5}).at(0), later_us), IABC_ACCEPTED);
  }
}

TEST(CNode, NoReceiverCanForgeAFrameToAnother) {
  const auto all = broadcasting(4, 5, 10);
  CDevice device(all[0]);
  device.start(fleet_start_us);
  runtime::Configuration forger = all[1];
  for (const auto* const peers : {&all[2].senders, &all[2].receivers}) {
    for (const runtime::Peer& known : *peers) {
      for (runtime::Peer& receiver : forger.receivers) receiver.key = known.key;
      EXPECT_EQ(device.receive(frames_of(forger, 1, 1, {9}).at(0), fleet_start_us), IABC_FORGED);
    }
  }
}

TEST(CNode, FindsTheSlotOfAFrameBeyondItsSixteenBits) {
  const auto all = broadcasting(4, 200'000, 0);
  CDevice device(all[0]);
  const std::uint64_t now_us = all[0].timetable.end_of(131'070);
  ASSERT_EQ(device.start(now_us), IABC_STARTED);
  for (const auto& [slot, reception] : {std::pair(131'071, IABC_ACCEPTED),
                                        {131'072, IABC_ACCEPTED},
                                        {131'070, IABC_OLD_ROUND},
                                        {65'535, IABC_FORGED}})
    EXPECT_EQ(device.receive(frames_of(all[1], 1, slot, {0.5}).at(0), now_us), reception);
}

TEST(CNode, WithRoomForOnePeriodItMissesOnlyEarlyFramesOfTheNext) {
  const auto all = broadcasting(4, 5, 5);
  const Frame early = frames_of(all[1], 2, 1, {0.5}).at(0);
  for (const std::size_t periods : {1, 2}) {
    CDevice device(all[0], periods);
    device.start(fleet_start_us);
    const std::uint64_t end_us = all[0].timetable.start_of(2);
    iabc_result result;
    for (std::uint64_t now_us = fleet_start_us; now_us < end_us; now_us += fleet_slot_us)
      EXPECT_FALSE(iabc_advance(device.node(), now_us, &result));
    EXPECT_EQ(device.receive(early, end_us - 1), periods == 1 ? IABC_EARLY_ROUND : IABC_ACCEPTED);
    EXPECT_TRUE(iabc_advance(device.node(), end_us, &result));
    EXPECT_EQ(device.receive(early, end_us), periods == 1 ? IABC_ACCEPTED : IABC_DUPLICATE);
  }
}

TEST(CNode, SplitsToFitItsRoomAndSendsOrBelievesNothingWithoutAnHmac) {
  const auto all = broadcasting(9, 5, 10);
  CDevice device(all[0], 1);
  const double reading = 0.5;
  const auto sizes = [&](std::size_t room) {
    iabc_result result;
    device.start(fleet_start_us);
    iabc_set_reading(device.node(), &reading);
    iabc_advance(device.node(), fleet_start_us, &result);
    std::vector<std::size_t> found;
    for (const Frame& frame : device.frames(fleet_start_us, room)) found.push_back(frame.size());
    return found;
  };
  EXPECT_EQ(sizes(51), (std::vector<std::size_t>{44, 44, 36}));
  for (const std::size_t room : {0, 1, 27}) EXPECT_TRUE(sizes(room).empty());
  device.hmac_fails = true;
  EXPECT_TRUE(sizes(100).empty());
  EXPECT_EQ(device.receive(frames_of(all[1], 1, 1, {0.5}).at(0), fleet_start_us), IABC_FORGED);
}

TEST(CNode, SaysWhyItCannotStart) {
  const auto all = broadcasting(4, 5, 0);
  CDevice device(all[0], 1);
  EXPECT_EQ(device.start(all[0].timetable.end_of(5)), IABC_RUN_IS_OVER);
  const iabc_config right = device.config;
  for (std::uint32_t* const field :
       {&device.config.dimensions, &device.config.rounds, &device.config.frame_limit}) {
    *field = 0;
    EXPECT_EQ(device.start(0), IABC_BAD_CONFIG);
    device.config = right;
  }
  device.memory.pop_back();
  EXPECT_EQ(device.start(0), IABC_TOO_LITTLE_MEMORY);
}

}  // namespace
}  // namespace iabc::testing
