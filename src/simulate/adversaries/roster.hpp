// Who takes part in a round. A dead node is silent, and both it and a leader keep their states.
#pragma once

#include "iabc/simulate.hpp"

namespace iabc::simulation {

class Roster {
 public:
  /// A round after all deaths.
  static constexpr std::uint64_t in_the_end = ~std::uint64_t{1};

  /// Throws InputError for nodes or rounds that do not exist.
  Roster(const Network& network, const RunOptions& options);

  /// Whether all nodes take part in all rounds.
  bool is_full() const { return dies_in_.empty(); }
  /// Sorted.
  const std::vector<NodeId>& leaders() const { return leaders_; }
  bool is_leader(NodeId node) const { return node < leads_.size() && leads_[node]; }
  bool is_dead(NodeId node, std::uint64_t round) const {
    return node < dies_in_.size() && dies_in_[node] <= round;
  }
  bool is_still(NodeId node, std::uint64_t round) const { return is_leader(node) || is_dead(node, round); }
  /// A message that is `age` rounds late may have been sent before a death.
  bool carries(Link link, std::uint64_t round, std::uint32_t age = 0) const {
    const std::uint64_t sent_in = age == 0 || round > age ? round - age : 1;
    return !is_dead(link.from, sent_in) && !is_still(link.to, round);
  }
  bool has_death_in(std::uint64_t round) const;
  /// In rising order.
  std::vector<NodeId> dead_in(std::uint64_t round) const;
  /// With only the links that carry a value that counts.
  Network live_part(const Network& network, std::uint64_t round) const;

 private:
  std::vector<std::uint64_t> dies_in_;
  std::vector<std::uint64_t> rounds_with_deaths_;
  std::vector<NodeId> leaders_;
  std::vector<bool> leads_;
};

/// Throws InputError unless it is a split that chooses the nodes to lose.
void require_split_for_losses(const RunOptions& options);

}  // namespace iabc::simulation
