/// @file
/// A rule of one's own, and what rules take besides the number of faults. docs/rules.md describes them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "iabc/network.hpp"

namespace iabc {

/// All that one node has in one round.
struct Hearing {
  const Network& network;
  NodeId node;
  /// As many as this node assumes.
  std::uint32_t faults;
  /// A value for each coordinate.
  std::span<const double> own;
  /// A row like `own` for each of the node's senders. What is missing or not finite is the own value.
  std::span<const double> received;
  /// By sender. The own value has what they leave of 1.
  std::span<const double> weights;
  /// Counted from 1.
  std::uint64_t round;

  std::span<const NodeId> senders() const { return network.senders(node); }
  std::span<const double> from(std::size_t link) const {
    return received.subspan(link * own.size(), own.size());
  }
};

/// Writes one node's next state.
using OwnRule = std::function<void(const Hearing& heard, std::span<double> next)>;
/// The same for all nodes at once, in their order.
using BatchRule = std::function<void(std::span<const Hearing> heard, std::span<double> next)>;

struct LinkWeight {
  Link link;
  double weight = 0;
};

/// By default, a node of d senders gives each link 1 / (d + 1).
struct Weights {
  /// 1 / (1 + the greater of the two ends' numbers of senders).
  bool is_metropolis = false;
  /// Otherwise these, and 0 for any other link. Parallel links share theirs. The weights into a node add up
  /// to at most 1. A link from a node to itself may be listed, with the rest.
  std::vector<LinkWeight> given{};
};

struct RuleOptions {
  /// For `Rule::clip`. Default: a node's (2f + 1)-th largest distance.
  std::optional<double> clip_radius{};
  std::optional<Weights> weights{};
  /// By node: the faults that it assumes, in place of f. Empty for f at all.
  std::vector<std::uint32_t> node_faults{};
  /// Either replaces the built-in rule. Every run works on its own copy, and calls it from one thread.
  OwnRule own{};
  BatchRule batch{};

  bool has_function() const { return own || batch; }
};

}  // namespace iabc
