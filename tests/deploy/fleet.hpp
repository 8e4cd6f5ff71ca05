// Real nodes on a simulated network and clock.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "deploy/plan/deployment.hpp"
#include "iabc/node.hpp"

namespace iabc::testing {

inline constexpr std::uint64_t fleet_start_us = 1'800'000'000'000'000;
inline constexpr std::uint64_t fleet_slot_us = 100'000;

inline std::vector<runtime::Configuration> fleet_configurations(const Network& network, std::uint32_t rounds,
                                                                std::uint64_t every_slots,
                                                                bool check_round = false) {
  return runtime::configure(
      network, {1,
                Rule::trimmed,
                {fleet_start_us, fleet_slot_us, rounds, check_round ? 1U : 0U, every_slots * fleet_slot_us},
                true,
                std::vector(network.node_count(), std::vector<runtime::Address>{{"host", 1}}),
                0.001,
                {{0, 1}}});
}

class Fleet {
 public:
  struct Member {
    /// Nothing while it is switched off.
    std::optional<Node> node;
    std::int64_t clock_lead_us = 0;
    std::vector<NodeResult> results{};
    std::vector<std::string> notes{};
  };

  explicit Fleet(const std::vector<runtime::Configuration>& configurations, const NodeOptions& options = {}) {
    for (const runtime::Configuration& configuration : configurations)
      members.push_back({Node(to_json(configuration), options)});
  }

  std::uint64_t clock_of(std::size_t index) const { return now_us + members[index].clock_lead_us; }
  NodeStatus status_of(std::size_t index) const { return members[index].node->status(clock_of(index)); }
  bool deliver(std::size_t index, std::span<const std::uint8_t> bytes) {
    return members[index].node && members[index].node->receive(bytes, clock_of(index));
  }

  /// NaN leaves a node's reading as it is.
  void set_readings(const std::vector<double>& values) {
    for (std::size_t index = 0; index < values.size(); ++index) {
      if (members[index].node && !std::isnan(values[index]))
        members[index].node->set_reading(values[index], clock_of(index));
    }
  }

  void run_slots(std::uint64_t slots) {
    for (std::uint64_t step = 0; step < steps_per_slot * slots; ++step) {
      now_us += fleet_slot_us / steps_per_slot;
      std::vector<std::pair<std::size_t, OutgoingPacket>> sent;
      for (std::size_t index = 0; index < members.size(); ++index) {
        Member& member = members[index];
        NodeOutput output = member.node ? member.node->advance(clock_of(index)) : NodeOutput();
        for (OutgoingPacket& packet : output.packets) sent.emplace_back(index, std::move(packet));
        member.results.insert(member.results.end(), output.results.begin(), output.results.end());
        member.notes.insert(member.notes.end(), output.notes.begin(), output.notes.end());
      }
      for (const auto& [sender, packet] : sent) {
        const auto is_receiver = [&name = packet.receiver](const Member& member) {
          return member.node && member.node->name() == name;
        };
        const auto receiver =
            static_cast<std::size_t>(std::ranges::find_if(members, is_receiver) - members.begin());
        if (receiver < members.size() && (!gets_through || gets_through(sender, receiver, packet.bytes)))
          deliver(receiver, packet.bytes);
      }
    }
  }

  static constexpr std::uint64_t steps_per_slot = 4;
  /// Half a slot before the start, so that whole periods of `run_slots` end just before the next begins.
  std::uint64_t now_us = fleet_start_us - fleet_slot_us / 2;
  std::vector<Member> members;
  std::function<bool(std::size_t sender, std::size_t receiver, const std::vector<std::uint8_t>&)>
      gets_through;
};

}  // namespace iabc::testing
