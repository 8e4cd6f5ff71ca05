#include <gtest/gtest.h>

#include "fleet.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"
#include "iabc/simulate.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

const double unchanged = std::nan("");

std::vector<double> undisturbed_values(const Network& network, const std::vector<double>& inputs,
                                       std::uint64_t rounds) {
  RunOptions options;
  options.faults = 1;
  options.attack = Attack::none;
  options.rounds = rounds;
  options.inputs = inputs;
  return simulate(network, options).values;
}

std::size_t notes_with(const Fleet::Member& member, const std::string& words) {
  return std::ranges::count_if(
      member.notes, [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

TEST(Node, MatchesTheSimulatorAndRejectsEveryFlippedBit) {
  const std::vector<double> inputs{0.3, 0.9, 0.1, 0.7, 0.2};
  Fleet fleet(fleet_configurations(paper_example(), 4, 0, true));
  fleet.gets_through = [&](std::size_t /*sender*/, std::size_t receiver,
                           const std::vector<std::uint8_t>& bytes) {
    for (std::size_t byte = 0; byte < bytes.size(); ++byte) {
      std::vector<std::uint8_t> forged = bytes;
      forged[byte] ^= 1U << (byte % 8);
      EXPECT_FALSE(fleet.deliver(receiver, forged));
      EXPECT_FALSE(fleet.deliver(receiver, std::span(bytes).first(byte)));
    }
    return true;
  };
  fleet.set_readings(inputs);
  fleet.run_slots(7);
  for (NodeId node = 0; node < 5; ++node) {
    ASSERT_TRUE(fleet.members[node].node->finished());
    EXPECT_EQ(fleet.members[node].results.at(0).value.at(0),
              undisturbed_values(paper_example(), inputs, 4)[node]);
  }
}

TEST(Node, HearsEachParallelLinkByItself) {
  Random random(17);
  for (int index = 0; index < 20; ++index) {
    const Network network = parallel_network(random, 2, 6);
    std::vector<double> inputs;
    while (inputs.size() < network.node_count()) inputs.push_back(random.unit());
    Fleet fleet(fleet_configurations(network, 4, 0));
    fleet.gets_through = [&](std::size_t /*sender*/, std::size_t receiver,
                             const std::vector<std::uint8_t>& bytes) {
      EXPECT_TRUE(fleet.deliver(receiver, bytes));
      EXPECT_FALSE(fleet.deliver(receiver, bytes));
      return false;
    };
    fleet.set_readings(inputs);
    fleet.run_slots(6);
    RunOptions run;
    run.faults = 1;
    run.rule = Rule::trimmed;
    run.attack = Attack::none;
    run.rounds = 4;
    run.inputs = inputs;
    const std::vector<double> simulated = simulate(network, run).values;
    for (NodeId node = 0; node < network.node_count(); ++node)
      EXPECT_EQ(fleet.members[node].results.at(0).value.at(0), simulated[node]) << describe(network);
  }
}

TEST(Node, TheLongestVectorFitsOneDatagramAndMatchesTheSimulator) {
  RunOptions run;
  run.faults = 1;
  run.attack = Attack::none;
  run.rounds = 4;
  run.dimensions = protocol::max_dimensions;
  Random random(2);
  while (run.inputs.size() < 5 * run.dimensions) run.inputs.push_back(random.unit());
  auto configurations = fleet_configurations(paper_example(), 4, 0, true);
  for (runtime::Configuration& configuration : configurations) configuration.dimensions = run.dimensions;
  Fleet fleet(configurations);
  fleet.gets_through = [&](std::size_t /*sender*/, std::size_t receiver,
                           const std::vector<std::uint8_t>& bytes) {
    EXPECT_EQ(bytes.size(), 1092U);
    std::vector<std::uint8_t> forged = bytes;
    forged[random.below(bytes.size())] ^= 1U;
    EXPECT_FALSE(fleet.deliver(receiver, forged));
    return true;
  };
  const auto row = [&](const std::vector<double>& table, std::size_t node) {
    return std::span(table).subspan(node * run.dimensions, run.dimensions);
  };
  for (NodeId node = 0; node < 5; ++node)
    fleet.members[node].node->set_reading(row(run.inputs, node), fleet.now_us);
  fleet.run_slots(7);
  const std::vector<double> simulated = simulate(paper_example(), run).values;
  for (NodeId node = 0; node < 5; ++node)
    EXPECT_TRUE(std::ranges::equal(fleet.members[node].results.at(0).value, row(simulated, node)));
}

TEST(Node, AVectorIsSettledOnlyIfEveryCoordinateIs) {
  auto configurations = fleet_configurations(clique(4), 2, 0);
  for (runtime::Configuration& configuration : configurations) configuration.dimensions = 2;
  for (const double gap : {0.0, 0.25}) {
    Fleet fleet(configurations);
    for (NodeId node = 0; node < 3; ++node)
      fleet.members[node].node->set_reading(std::array{0.5, gap * node}, fleet.now_us);
    fleet.members[3].node->set_reading(0.5, fleet.now_us);
    fleet.run_slots(3);
    EXPECT_EQ(fleet.members[0].results.at(0).settled, gap == 0);
    EXPECT_EQ(fleet.members[3].results.at(0).reading, ReadingState::garbled);
    EXPECT_EQ(fleet.members[3].results.at(0).value, (NodeValue{0.5, gap}));
  }
}

TEST(Node, TheCheckRoundSettlesACountThatOnlyJustSuffices) {
  for (const bool check_round : {false, true}) {
    Fleet fleet(fleet_configurations(clique(4), 10, 0, check_round));
    fleet.set_readings({0, 0, 0, 1});
    fleet.run_slots(12);
    EXPECT_EQ(fleet.members[3].results.at(0).local_spread, check_round ? 1.0 / 1024 : 1.0 / 512);
    EXPECT_EQ(fleet.members[3].results.at(0).settled, check_round);
  }
}

TEST(Node, SendersThatLeaveBeforeTheCheckRoundAreNotCalledSilent) {
  for (const std::size_t old_nodes : {1, 3}) {
    auto configurations = fleet_configurations(clique(4), 20, 0, true);
    for (std::size_t node = 0; node < old_nodes; ++node) configurations[node].timetable.check_slots = 0;
    Fleet fleet(configurations);
    fleet.set_readings({0, 0.2, 0.5, 1});
    fleet.run_slots(22);
    EXPECT_EQ(fleet.members[3].results.at(0).settled, true);
    EXPECT_TRUE(fleet.members[3].results.at(0).silent.empty());
  }
}

TEST(Node, WhatComesInTheCheckRoundCountsEvenIfLittleDoes) {
  auto configurations = fleet_configurations(clique(6), 20, 0, true);
  for (runtime::Configuration& configuration : configurations) configuration.keyed = false;
  Fleet fleet(configurations);
  fleet.set_readings({0, 0.2, 0.5, 1, 1, 1});
  fleet.gets_through = [&](std::size_t sender, std::size_t receiver, const std::vector<std::uint8_t>& bytes) {
    protocol::Packet packet;
    protocol::decode(bytes.data(), bytes.size(), packet);
    if (receiver != 0 || packet.round <= 20) return true;
    packet.value += 1;
    std::array<std::uint8_t, protocol::packet_size> moved{};
    protocol::encode(packet, moved.data());
    if (sender <= 2) fleet.deliver(0, moved);
    return false;
  };
  fleet.run_slots(22);
  EXPECT_EQ(fleet.members[0].results.at(0).settled, false);
  EXPECT_NEAR(fleet.members[0].results.at(0).local_spread, 1, 1e-6);
}

TEST(Node, AnOldReadingIsStaleInASingleRunToo) {
  for (const std::uint64_t age_seconds : {50, 70}) {
    Fleet fleet(fleet_configurations(clique(4), 1, 0));
    fleet.members[0].node->set_reading(0.5, fleet.now_us - age_seconds * 1'000'000);
    fleet.run_slots(2);
    EXPECT_EQ(fleet.members[0].results.at(0).reading,
              age_seconds < 60 ? ReadingState::fresh : ReadingState::stale);
  }
}

TEST(Node, WithoutEpsilonOnlySilenceIsJudged) {
  auto configurations = fleet_configurations(clique(4), 2, 0);
  configurations[0].epsilon.reset();
  for (const bool alone : {false, true}) {
    Fleet fleet(configurations);
    if (alone) fleet.members.resize(2);
    fleet.set_readings({0, 1});
    if (!alone) fleet.set_readings({0, 1, 1, 1});
    fleet.run_slots(3);
    const NodeResult& result = fleet.members[0].results.at(0);
    EXPECT_EQ(result.settled, alone ? std::optional(false) : std::nullopt);
    EXPECT_EQ(result.silent.size(), alone ? 2U : 0U);
  }
}

TEST(Node, EachPeriodAgreesAfreshEvenBackToBackWithSkewedClocks) {
  Fleet fleet(fleet_configurations(clique(4), 12, 12));
  fleet.members[1].clock_lead_us = fleet_slot_us / 4;
  fleet.members[2].clock_lead_us = -static_cast<std::int64_t>(fleet_slot_us) / 4;
  Random random(1);
  std::vector<std::vector<double>> inputs;
  for (int period = 0; period < 6; ++period) {
    fleet.set_readings(
        inputs.emplace_back(std::vector{random.unit(), random.unit(), random.unit(), random.unit()}));
    fleet.run_slots(12);
  }
  for (NodeId node = 0; node < 4; ++node) {
    ASSERT_EQ(fleet.members[node].results.size(), 5U);
    for (const NodeResult& result : fleet.members[node].results) {
      EXPECT_EQ(result.value.at(0), undisturbed_values(clique(4), inputs.at(result.period - 1), 12)[node]);
      EXPECT_TRUE(result.settled == true && result.reading == ReadingState::fresh);
    }
    EXPECT_TRUE(fleet.members[node].notes.empty());
  }
}

TEST(Node, BadReadingsAreFlaggedAndNeverMoveTheOthers) {
  Fleet fleet(fleet_configurations(clique(4), 15, 20), {std::nullopt, std::nullopt, 3.0});
  const std::vector<std::pair<double, ReadingState>> steps{
      {unchanged, ReadingState::missing}, {0.45, ReadingState::fresh},       {unchanged, ReadingState::stale},
      {unchanged, ReadingState::expired}, {HUGE_VAL, ReadingState::garbled}, {1e9, ReadingState::fresh}};
  for (const auto& [reading, state] : steps) {
    fleet.set_readings({reading, 0.4, 0.5, 0.6});
    fleet.run_slots(20);
    const NodeResult& result = fleet.members[0].results.back();
    EXPECT_EQ(result.reading, state);
    EXPECT_EQ(!result.input.empty(), state < ReadingState::expired);
    EXPECT_EQ(result.out_of_range, reading == 1e9);
    EXPECT_EQ(result.settled, reading != 1e9);
    EXPECT_TRUE(reading == 1e9 || (result.value.at(0) >= 0.4 && result.value.at(0) <= 0.6));
  }
  EXPECT_EQ(fleet.members[0].notes.size(), steps.size());

  Fleet blind(fleet_configurations(clique(4), 15, 20));
  blind.set_readings({unchanged, unchanged, 0.5, 0.6});
  blind.run_slots(20);
  EXPECT_TRUE(blind.members[0].results.at(0).value.empty() && blind.members[0].results[0].settled == false);
}

TEST(Node, ALateNodeJoinsTheNextPeriodAndBlamesNobody) {
  const auto configurations = fleet_configurations(clique(4), 15, 20);
  Fleet fleet(configurations);
  fleet.members[0].node.reset();
  fleet.set_readings({0, 0.4, 0.5, 0.6});
  fleet.run_slots(45);
  EXPECT_EQ(fleet.status_of(1).senders[0].problem, "silent");
  fleet.members[0].node.emplace(to_json(configurations[0]));
  fleet.run_slots(15);
  fleet.set_readings({0, 0.4, 0.5, 0.6});
  fleet.run_slots(20);
  ASSERT_EQ(fleet.members[0].results.size(), 1U);
  EXPECT_TRUE(fleet.members[0].results[0].period == 4 && fleet.members[0].results[0].settled == true);
  EXPECT_TRUE(fleet.members[0].notes.empty());
  EXPECT_EQ(notes_with(fleet.members[1], "'0': silent"), 1U);
  EXPECT_EQ(notes_with(fleet.members[1], "heard again"), 1U);
}

TEST(Node, NoStepOfTheClockMakesAnOldPacketCount) {
  Random random(3);
  for (int trial = 0; trial < 40; ++trial) {
    Fleet fleet(fleet_configurations(clique(4), 4, 4 + random.below(3)));
    std::vector<std::vector<std::uint8_t>> counted;
    fleet.gets_through = [&](std::size_t /*sender*/, std::size_t receiver,
                             const std::vector<std::uint8_t>& bytes) {
      if (receiver == 0 && fleet.deliver(0, bytes)) counted.push_back(bytes);
      return receiver != 0;
    };
    fleet.set_readings({0, 0.4, 0.5, 0.6});
    for (int step = 0; step < 60; ++step) {
      if (step > 5 && random.chance(0.3))
        fleet.members[0].clock_lead_us =
            random.chance(0.5) ? 0 : (static_cast<std::int64_t>(random.below(200)) - 100) * 25'000;
      for (std::uint64_t slots = 1 + random.below(3); slots > 0; --slots) {
        fleet.run_slots(1);
        for (std::size_t back = 1; back <= std::min<std::size_t>(counted.size(), 100);
             back += 1 + random.below(4))
          ASSERT_FALSE(fleet.deliver(0, counted[counted.size() - back])) << trial;
      }
    }
    fleet.members[0].clock_lead_us = 0;
    fleet.run_slots(50);
    std::vector<std::uint64_t> periods;
    for (const NodeResult& result : fleet.members[0].results) periods.push_back(result.period);
    std::ranges::sort(periods);
    EXPECT_EQ(std::ranges::adjacent_find(periods), periods.end());
    EXPECT_TRUE(fleet.members[0].results.back().silent.empty());
  }
}

TEST(Node, JoinsOnceAClockThatWasYearsWrongIsSet) {
  for (const std::int64_t years : {-50, 20}) {
    Fleet fleet(fleet_configurations(clique(4), 15, 20));
    fleet.members[0].clock_lead_us = years * 31'500'000'000'000;
    fleet.set_readings({0, 0.4, 0.5, 0.6});
    fleet.run_slots(50);
    fleet.members[0].clock_lead_us = 0;
    fleet.run_slots(30);
    EXPECT_TRUE(fleet.members[0].results.back().period == 4 &&
                fleet.members[0].results.back().settled == true);
  }
}

TEST(Node, OnlyMoreThanFSendersWithAWrongTimeMakeItWaitAndItsStatusSaysSo) {
  for (const std::size_t wrong : {2, 3}) {
    Fleet fleet(fleet_configurations(clique(5), 15, 20));
    for (const std::int64_t lead_us : {86'400'000'000, 0L}) {
      for (std::size_t node = 0; node < wrong; ++node) fleet.members[node].clock_lead_us = lead_us;
      fleet.set_readings({0, 0.4, 0.5, 0.6, 0.7});
      fleet.run_slots(80);
    }
    const NodeStatus status = fleet.status_of(0);
    EXPECT_EQ(fleet.members[0].results.back().period == 8, wrong == 2);
    EXPECT_EQ(status.problem, wrong == 2 ? "" : "clock stepped back");
    EXPECT_NEAR(status.wait_seconds, wrong == 2 ? 0 : 86'392, 1);
    EXPECT_EQ(present::text(status).find(" -"), std::string::npos);
  }
}

TEST(Node, SensorsThatReadOutOfRangeMayFollow) {
  for (const bool follow : {false, true}) {
    auto configurations = fleet_configurations(clique(6), 15, 20);
    for (runtime::Configuration& configuration : configurations)
      configuration.allowances.follows_out_of_range = follow;
    Fleet fleet(configurations);
    fleet.set_readings({122, 122, 0.4, 0.5, 0.6, 0.7});
    fleet.run_slots(20);
    const NodeResult& result = fleet.members[0].results.at(0);
    EXPECT_TRUE(result.out_of_range && result.settled == true);
    EXPECT_EQ(result.input.empty(), follow);
    EXPECT_EQ(fleet.members[2].results.at(0).value.at(0) <= 0.7, follow);
  }
}

TEST(Node, WithMemoryClocksMayBeSeveralSlotsApart) {
  auto configurations = fleet_configurations(clique(4), 60, 70);
  for (runtime::Configuration& configuration : configurations) {
    configuration.timetable.check_slots = 10;
    configuration.allowances.memory = 6;
  }
  Fleet fleet(configurations);
  fleet.now_us -= 5 * fleet_slot_us;
  fleet.members[0].clock_lead_us = 2 * fleet_slot_us;
  fleet.members[1].clock_lead_us = -2 * static_cast<std::int64_t>(fleet_slot_us);
  fleet.set_readings({0, 0.4, 0.5, 1});
  fleet.run_slots(150);
  for (const Fleet::Member& member : fleet.members) {
    EXPECT_EQ(member.results.at(1).settled, true);
    EXPECT_EQ(notes_with(member, "sender"), 0U);
  }
}

TEST(Node, CountsEachSendersPacketsOnceAndItsStatusNamesALossyLink) {
  auto configurations = fleet_configurations(clique(4), 20, 22);
  Fleet fleet(configurations);
  fleet.members[2].clock_lead_us = -static_cast<std::int64_t>(fleet_slot_us) * 5 / 4;
  std::size_t sent = 0;
  fleet.gets_through = [&](std::size_t sender, std::size_t receiver, const std::vector<std::uint8_t>& bytes) {
    if (receiver == 0 && sender > 1) fleet.deliver(0, bytes);
    return receiver != 0 || sender != 1 || ++sent % 5 > 1;
  };
  fleet.set_readings({0.5, 0.5, 0.5, 0.5});
  fleet.run_slots(22);
  const std::vector<SenderRecord> records = fleet.members[0].results.at(0).senders;
  EXPECT_EQ(std::tuple(records[0].delivery, records[0].late), std::tuple(0.6, 0U));
  EXPECT_EQ(std::tuple(records[1].delivery, records[1].late), std::tuple(0.95, 19U));
  EXPECT_EQ(std::tuple(records[2].delivery, records[2].distance), std::tuple(1.0, 0.0));
  EXPECT_EQ(fleet.status_of(0).senders[0].problem, "lossy");
}

TEST(Node, AStepPastTheEndOfALongRunEndsItUnsettled) {
  Fleet fleet(fleet_configurations(clique(4), 4'000'000'000, 0));
  fleet.set_readings({0, 0.4, 0.5, 0.6});
  fleet.run_slots(30);
  fleet.members[0].clock_lead_us = 5'000'000'000 * fleet_slot_us;
  fleet.run_slots(1);
  EXPECT_EQ(fleet.members[0].results.at(0).settled, false);
  EXPECT_THROW(Node(to_json(fleet_configurations(clique(4), 4, 0)[0])).advance(fleet.now_us), InputError);
}

TEST(Node, NamesTheCauseOfEachTroubleOnce) {
  using Spoil = std::function<void(std::vector<runtime::Configuration>&, std::int64_t & lead_us)>;
  const std::vector<std::pair<std::string, Spoil>> cases{
      {"another deployment",
       [](auto& all, auto&) {
         all[1] = fleet_configurations(clique(4), 10, all[1].timetable.every_us / fleet_slot_us)[1];
       }},
      {"wrong key", [](auto& all, auto&) { all[1].receivers[0].key[0] ^= 1U; }},
      {"no key", [](auto& all, auto&) { all[1].keyed = false; }},
      {"unexpected key", [](auto& all, auto&) { all[0].keyed = false; }},
      {"meant for another node", [](auto& all, auto&) { all[1].receivers[0].id = 9; }},
      {"another start time", [](auto& all, auto&) { all[1].timetable.start_us += 1; }},
      {"clock ahead", [](auto&, auto& lead_us) { lead_us = 300'000; }},
      {"clock behind", [](auto&, auto& lead_us) { lead_us = -300'000; }}};
  for (const std::uint64_t every_slots : {0, 14}) {
    for (const auto& [cause, spoil] : cases) {
      auto configurations = fleet_configurations(clique(4), 10, every_slots);
      std::int64_t lead_us = 0;
      spoil(configurations, lead_us);
      Fleet fleet(configurations);
      fleet.now_us -= 10 * fleet_slot_us;
      fleet.members[1].clock_lead_us = lead_us;
      fleet.set_readings({0, 0.4, 0.5, 0.6});
      fleet.run_slots(200);
      const SenderStatus sender = fleet.status_of(0).senders[0];
      EXPECT_EQ(sender.problem, cause);
      EXPECT_EQ(notes_with(fleet.members[0], "sender '1'"), 1U) << cause;
      if (lead_us != 0) {
        EXPECT_NEAR(sender.clock_offset_ms.value_or(0), static_cast<double>(lead_us) / 1000, 1e-3);
      }
    }
  }
}

TEST(Node, ForgeriesDoNotBlameASenderThatIsHeard) {
  Fleet fleet(fleet_configurations(clique(4), 10, 14));
  fleet.set_readings({0, 0.4, 0.5, 0.6});
  fleet.run_slots(2);
  fleet.gets_through = [&](std::size_t /*sender*/, std::size_t receiver, std::vector<std::uint8_t> bytes) {
    bytes.back() ^= 1U;
    return !fleet.deliver(receiver, bytes);
  };
  fleet.run_slots(50);
  EXPECT_EQ(notes_with(fleet.members[0], "sender"), 0U);
}

}  // namespace
}  // namespace iabc::testing
