// One entry of the table after a round: the best of the estimates, under the worst of the strikes.
#pragma once

#include "core/support/watch.hpp"
#include "simulate/rounds/pairs/every_strike.hpp"
#include "simulate/rounds/pairs/levels.hpp"

namespace iabc::pairs {

struct Effort {
  /// Otherwise plans are greedy, and only the estimate by ceilings is made.
  bool exact = true;
  /// A pair with no more ways to strike than this gets a plan for each.
  double most_strikes = 0;
};

/// What the pairs of one upper node keep from round to round, in the order in which they are stepped.
struct RowMemory {
  std::vector<Branch> plans;
  std::vector<float> strike_bounds;
};

struct RowSize {
  std::size_t plans = 0;
  std::size_t strike_bounds = 0;
};

/// For the lower nodes from `first_lower` on.
RowSize row_size(const Setting& setting, const Effort& effort, NodeId upper, NodeId first_lower);

class Step {
 public:
  /// Sets the entries of `upper` against the other nodes from `first_lower` on. Unless `replan`, the plans in
  /// `memory` are used as they are.
  void advance(const Setting& setting, const Effort& effort, const Table& before, NodeId upper,
               NodeId first_lower, RowMemory& memory, bool replan, std::span<float> after, Watch& watch);

 private:
  /// Takes this pair's bounds off the front of `strike_bounds`.
  double bound(const Effort& effort, Plan plan, bool replan, std::span<float>& strike_bounds);

  std::vector<Strikes> strikes_;
  Coupling coupling_;
  Levels levels_;
  EveryStrike every_strike_;
};

}  // namespace iabc::pairs
