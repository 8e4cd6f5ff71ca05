#include <gtest/gtest.h>

#include <cmath>

#include "iabc/embedded.hpp"

namespace iabc::testing {
namespace {

using protocol::Cause;
using protocol::Reception;
using protocol::Standing;

/// Node 0 with the senders 1 to 5, at f = 1 and an epsilon of 1.
template <class Real = double>
struct Listener : protocol::FixedPeriodNode<Real, 5> {
  static constexpr std::array<std::uint32_t, 5> sender_ids{1, 2, 3, 4, 5};

  explicit Listener(const protocol::Schedule& schedule, Real input = 0)
      : protocol::FixedPeriodNode<Real, 5>({{}, 0, 1, Rule::trimmed, sender_ids.data(), 5}, schedule, 1,
                                           {input}) {}

  Reception hear(std::uint32_t sender, std::uint32_t sent_in, double value, std::uint16_t level = 0) {
    std::array<std::uint8_t, protocol::packet_size> bytes{};
    protocol::encode({{}, sent_in, sender, 0, value, level}, bytes.data());
    return this->receive(bytes.data(), bytes.size());
  }
  /// NaN for a sender that is silent.
  void finish_with(std::array<double, 5> values, std::array<std::uint16_t, 5> levels = {}) {
    for (const std::uint32_t sender : sender_ids) {
      if (!std::isnan(values.at(sender - 1)))
        hear(sender, this->round(), values.at(sender - 1), levels.at(sender - 1));
    }
    this->finish_slot();
  }
};

const double quiet = std::nan("");

TEST(PeriodNode, APacketWithALevelHasItsOwnVersionAndNoMoreBytes) {
  std::array<std::uint8_t, protocol::packet_size> bytes{};
  protocol::encode({{}, 1, 2, 3, 0.5, 0x0102}, bytes.data());
  EXPECT_EQ(std::vector(bytes.begin() + 4, bytes.begin() + 8), (std::vector<std::uint8_t>{3, 1, 1, 2}));
  protocol::VectorPacket packet;
  EXPECT_EQ(protocol::decode_front(bytes.data(), bytes.size(), packet), bytes.size());
  EXPECT_EQ(std::tuple(packet.level, packet.dimensions, packet.value), std::tuple(0x0102, 1U, 0.5));
  bytes[6] = bytes[7] = 0;
  EXPECT_EQ(protocol::decode_front(bytes.data(), bytes.size(), packet), 0U);
}

TEST(PeriodNode, UsesTheNewestValueUntilItIsTooOld) {
  Listener node({.rounds = 20, .memory = 2});
  for (int round = 0; round < 4; ++round) node.finish_slot();
  EXPECT_EQ(node.hear(1, 2, 7), Reception::old_round);
  EXPECT_EQ(node.hear(1, 4, 8), Reception::accepted);
  EXPECT_EQ(node.hear(1, 4, 9), Reception::duplicate);
  EXPECT_EQ(node.hear(1, 3, 9), Reception::old_round);
  EXPECT_EQ(node.hear(2, 9, 9), Reception::early_round);
  EXPECT_EQ(node.hear(2, 8, 9), Reception::accepted);
  for (const double expected : {8.0, 8.0}) {
    EXPECT_EQ(node.received(0), expected);
    EXPECT_EQ(node.is_silent(1), node.round() == 5);
    node.finish_slot();
  }
  EXPECT_TRUE(node.is_silent(0));
  EXPECT_EQ(node.hear(2, 8, 9), Reception::duplicate);
}

TEST(PeriodNode, ASenderCountsIfItIsHeardInAnyCheckSlotWithItsFirstFinalValue) {
  Listener node({.rounds = 1, .check_slots = 3, .memory = 5});
  node.finish_with({0, 0, 0, 0, 0});
  node.finish_with({0.5, quiet, quiet, 9, quiet});
  EXPECT_EQ(node.judgement().cause, Cause::unheard);
  EXPECT_EQ(node.hear(5, 1, 0), Reception::old_round);
  node.finish_with({9, 0.25, quiet, 0, quiet});
  node.finish_with({quiet, quiet, -0.75, quiet, 0});
  EXPECT_TRUE(node.is_over() && node.judgement().settled());
  EXPECT_EQ(std::pair(node.judgement().local_spread, node.coordinates()[0]), std::pair(0.75, 0.0));
}

TEST(PeriodNode, TellsDisagreementFromSilence) {
  for (const auto& [last, cause] :
       {std::pair(quiet, Cause::unheard), {5, Cause::disagrees}, {0, Cause::none}}) {
    Listener node({.check_slots = 1});
    node.finish_with({0, 0, 0, 5, last});
    EXPECT_EQ(node.judgement().cause, cause);
  }
}

TEST(PeriodNode, ExcusesOnlyTheNeverHeardAsDeadAndAnyAsMissed) {
  const auto standing_of_last = [](protocol::Schedule schedule, double in_round, double in_check) {
    Listener node(schedule);
    node.finish_with({0, 0, 0, 0, in_round});
    node.finish_with({0, 0, 0, 3, in_check});
    EXPECT_EQ(node.judgement().settled(), node.link(4).standing == Standing::excused);
    return node.link(4).standing;
  };
  EXPECT_EQ(standing_of_last({1, 1, 0, 0, 1}, quiet, quiet), Standing::excused);
  EXPECT_EQ(standing_of_last({1, 1, 0, 0, 1}, 0, quiet), Standing::silent);
  EXPECT_EQ(standing_of_last({1, 1, 0, 1, 0}, 0, quiet), Standing::excused);
  EXPECT_EQ(standing_of_last({1, 1, 0, 1, 0}, 0, 4), Standing::excused);
  EXPECT_EQ(standing_of_last({1, 1, 0, 0, 0}, quiet, quiet), Standing::silent);
}

TEST(PeriodNode, ALevelIsOneMoreThanAllButFSendersVouchFor) {
  Listener node({.check_slots = 9, .lose = 1, .levels = 6});
  const auto level_after = [&](std::array<double, 5> values, std::array<std::uint16_t, 5> levels) {
    node.finish_with(values, levels);
    return node.packet_for(1).level;
  };
  // A fifth of epsilon is too far, and a sender that is excused as dead still counts.
  EXPECT_EQ(level_after({0.2, 0.19, 0, 0, quiet}, {6, 6, 6, 6}), 0);
  EXPECT_EQ(level_after({0, 0, 0, 0, 0}, {6, 0, 0, 0, 2}), 3);
  EXPECT_FALSE(node.judgement().confirmed);
  EXPECT_EQ(level_after({0, 0, 0, 0, 0}, {0, 0, 0, 0, 500}), 7);
  EXPECT_TRUE(node.judgement().confirmed);
}

TEST(PeriodNode, ANodeThatHearsNobodyIsNotConfirmedHoweverManyItMayMiss) {
  Listener node({.check_slots = 1, .miss = 4, .levels = 6});
  node.finish_slot();
  EXPECT_FALSE(node.judgement().confirmed);
}

TEST(PeriodNode, InFloatAValueThatWasRoundedIsNotTakenForNear) {
  for (const double error : {0.0, 1.0}) {
    Listener<float> node({.check_slots = 1, .levels = 6}, 1e8F);
    const double value = 1e8 + error;
    node.finish_with({value, value, value, value, value}, {6, 6, 6, 6, 6});
    EXPECT_EQ(node.judgement().confirmed, error == 0);
  }
}

}  // namespace
}  // namespace iabc::testing
