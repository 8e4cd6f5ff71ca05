// A network and its faults, as averages that the adversary has a say in. docs/proofs.md derives each kind.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "iabc/condition.hpp"
#include "iabc/network.hpp"

namespace iabc::pairs {

/// Keeps a plan's masses within 32 bits.
inline constexpr std::size_t most_senders = 1000;

/// A node's next state is at most the weighted average of its own and any `kept` senders', once the adversary
/// has struck out some senders. Likewise it is at least such an average.
struct Listener {
  /// The node itself, and then its senders.
  std::vector<NodeId> heard;
  std::uint32_t kept = 0;
  /// The weights are in proportion to these.
  std::uint32_t own_share = 1;
  std::uint32_t sender_share = 1;

  std::uint32_t lines() const { return static_cast<std::uint32_t>(heard.size()); }
  std::uint32_t senders() const { return lines() - 1; }
  /// Those that are struck out, and those that the bound may then leave out.
  std::uint32_t unkept() const { return senders() - kept; }
  std::uint32_t all_shares() const { return own_share + kept * sender_share; }
};

/// How many senders are struck out when a node is bounded from above, and from below.
struct Strikes {
  std::uint32_t upper = 0;
  std::uint32_t lower = 0;
};

struct Setting {
  /// By node. Where a node has several, its next state is a mix of theirs.
  std::vector<std::vector<Listener>> listeners;
  std::vector<Strikes> strikes;
  /// Further strikes, which the adversary splits between the two nodes of a pair.
  std::uint32_t shared_strikes = 0;
  /// So many nodes may be faulty, and then the table says nothing of them.
  std::uint32_t unknown_nodes = 0;

  std::size_t size() const { return listeners.size(); }
};

/// Of the nodes other than `faulty` and `dead`, which are sorted and apart. A node hears itself in place of a
/// dead one, and `miss` times more, with as many more strikes. Empty if a node has too few senders, or too
/// many.
std::optional<Setting> setting_of(const Network& network, Model model, std::uint32_t faults,
                                  std::span<const NodeId> faulty = {}, std::span<const NodeId> dead = {},
                                  std::uint32_t miss = 0);

}  // namespace iabc::pairs
