// The cheapest choice of items that has one from each of some sets, as the sets come in. It follows the cores
// of CaDiCaL, as in the OLL method of Morgado, Dodaro and Marques-Silva (CP 2014).
#pragma once

#include <map>

#include "check/methods/sat.hpp"
#include "harden/repair/costs.hpp"

namespace iabc::hardening {

class HittingSet {
 public:
  HittingSet(const Costs& costs, std::size_t items);

  /// It must not be empty.
  void demand_one_of(std::span<const std::uint32_t> items);
  /// By item; its cost is then the lower bound. Nothing if the deadline came first.
  std::optional<std::vector<bool>> cheapest(const Deadline& deadline);
  Cost lower_bound() const { return lower_bound_; }

 private:
  void pay_for(const std::vector<int>& core);
  void charge(int literal, Cost cost);

  std::size_t items_;
  solver::Cnf cnf_;
  solver::Sat sat_;
  /// What each literal costs beyond the lower bound, if it is true.
  std::map<int, Cost> charges_;
  /// Of a literal that says "more than k of a core": the one for k + 1.
  std::map<int, int> next_counts_;
  Cost lower_bound_ = 0;
};

}  // namespace iabc::hardening
