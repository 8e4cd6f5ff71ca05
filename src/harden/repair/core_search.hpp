// For large networks. Links strewn at random are hard to confirm, and hubs are no good to build. This search
// keeps to networks in which all nodes are reached from a core, which takes about f + 1 links for each node,
// and is quick to test.
#pragma once

#include "check/methods/reach.hpp"
#include "core/support/random.hpp"
#include "harden/repair/draft.hpp"

namespace iabc::hardening {

class CoreSearch {
 public:
  CoreSearch(Problem& problem, Random random);
  /// False if it has found no way to begin.
  bool run(const Deadline& deadline);
  /// Whether it has a first solution to show. A very large network takes a while.
  bool has_arrived() const { return shown_ < no_cost || (is_mended_ && !problem_.beats_best(draft_.cost())); }

 private:
  /// A bit for each of the sides that were last found.
  using Sides = std::uint32_t;

  bool begin();
  bool is_sound(std::span<const NodeId> reached);
  std::optional<std::uint32_t> best_remedy(std::optional<std::uint32_t> barred);
  Sides broken_by(Link link) const;
  int bonus(Sides broken, NodeId node) const;
  bool mend();
  void swap_links();
  bool is_in_core(NodeId node) const { return std::ranges::count(core_, node) > 0; }

  Problem& problem_;
  Random random_;
  Draft draft_;
  solver::Reach<Draft> reach_;
  std::vector<NodeId> core_;
  /// While links are only being added, a search for sides can start from these.
  std::vector<NodeId> proved_;
  int starts_ = 0;
  bool is_mended_ = false;
  /// The cheapest that the checker has been shown.
  Cost shown_ = no_cost;
  /// Confirming gets at most half of the time.
  double show_at_seconds_ = 0;
  /// By node: the sides that it would break with a link from outside, and those that it counts against.
  std::vector<Sides> breaks_;
  std::vector<Sides> outside_;
  /// And those that rest on it.
  std::vector<Sides> rests_on_;
};

}  // namespace iabc::hardening
