// Costs as whole numbers, so that sums compare exactly. A cost counts as the shortest decimal that rounds to
// it.
#pragma once

#include "core/support/watch.hpp"
#include "iabc/harden.hpp"

namespace iabc::hardening {

using Cost = __int128_t;
/// Above every sum.
inline constexpr Cost no_cost = Cost{1} << 126U;

class Costs {
 public:
  /// The unit is the costs' greatest common divisor, unless they span over 27 digits.
  explicit Costs(const std::vector<Candidate>& candidates, Watch watch = Watch());

  Cost operator[](std::size_t candidate) const { return units_[candidate]; }
  /// For ranking gains by their cost, so never 0.
  double price(std::size_t candidate) const { return static_cast<double>(units_[candidate]) + 1e-9; }
  /// False if the unit is so coarse that some costs were rounded down.
  bool is_exact() const { return exact_; }
  /// Whether every candidate costs one unit.
  bool are_equal() const { return equal_; }
  Cost cheapest() const { return cheapest_; }

  double nearest(Cost units) const;
  /// As a decimal, never above the true value.
  double at_most(Cost units) const;

 private:
  std::vector<Cost> units_;
  /// A unit is `divisor_` times 10 to this power.
  int exponent_ = 0;
  Cost divisor_ = 0;
  Cost cheapest_ = 0;
  bool exact_ = true;
  bool equal_ = true;
};

}  // namespace iabc::hardening
