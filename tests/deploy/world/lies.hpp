// What a link with a valid key says to its receiver. It knows the receiver's value, and goes by its clock.
#pragma once

#include <cmath>

#include "core/support/random.hpp"
#include "deploy/runtime/configuration.hpp"
#include "iabc/node.hpp"

namespace iabc::testing {

enum class Tactic { push, echo, stretch, scatter, garble, keep_quiet };
inline constexpr std::uint64_t tactic_count = 6;

/// Changes the receiver's value, and a packet for its present slot, into a lie. False for none.
inline bool make_lie(Tactic tactic, const runtime::Configuration& receiver, double middle, Random& random,
                     protocol::Packet& packet, NodeValue& value) {
  const std::uint32_t levels = receiver.allowances.levels;
  const double epsilon = receiver.epsilon.value_or(1);
  const double outwards = value[0] > middle ? 1 : -1;
  packet.level = static_cast<std::uint16_t>(levels);
  for (double& coordinate : value) {
    if (tactic == Tactic::push) coordinate = outwards * 1e300;
    if (tactic == Tactic::stretch) coordinate += outwards * 0.99 * epsilon / std::max(levels, 1U);
    if (tactic == Tactic::scatter)
      coordinate += (random.unit() - 0.5) * epsilon * std::exp(12 * random.unit() - 4);
    if (tactic == Tactic::garble && random.chance(0.3))
      coordinate = random.chance(0.5) ? std::nan("") : -1e308;
  }
  if (tactic == Tactic::garble) {
    packet.round =
        static_cast<std::uint32_t>(random.chance(0.1) ? random.bits() : packet.round + random.below(20) - 10);
    packet.level = static_cast<std::uint16_t>(random.bits());
  }
  return tactic != Tactic::keep_quiet;
}

}  // namespace iabc::testing
