// What the simulator knows of each rule in IABC_RULES.
#pragma once

#include <span>

#include "iabc/network.hpp"
#include "iabc/protocol/rule.hpp"

namespace iabc::simulation {

/// All that one node has in one round.
struct Hearing {
  const Network& network;
  NodeId node;
  /// As many as the nodes assume.
  std::uint32_t faults;
  /// A value for each coordinate.
  std::span<const double> own;
  /// A row like `own` for each of the node's senders. What is missing or not finite is the own value.
  std::span<const double> received;

  std::span<const NodeId> senders() const { return network.senders(node); }
  std::span<const double> from(std::size_t link) const {
    return received.subspan(link * own.size(), own.size());
  }
};

struct RuleEntry {
  /// Any but `other` is computed by the tuned kernels.
  Trimming trimming;
  /// Why a passing network is no guarantee under this rule, as a clause. Null if it is one.
  const char* weakness = nullptr;
  /// For a rule that has no kernel: writes the node's next state.
  void (*update)(const Hearing& heard, std::span<double> next) = nullptr;

  bool has_kernel() const { return trimming != Trimming::other; }
  /// How many values it drops at each end, at most.
  std::uint32_t trim(std::uint32_t faults) const { return trimming == Trimming::nothing ? 0 : faults; }
};

/// Each entry is defined under its rule's name.
namespace rules {
#define IABC_DECLARE(name, trimming) extern const RuleEntry name;
IABC_RULES(IABC_DECLARE)
#undef IABC_DECLARE
}  // namespace rules

const RuleEntry& entry_of(Rule rule);

}  // namespace iabc::simulation
