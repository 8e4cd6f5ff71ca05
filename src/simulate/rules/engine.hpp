// Computes a fault-free round of single values, with the kernel that has a node in each lane. The rule trims.
#pragma once

#include "core/support/workers.hpp"
#include "simulate/rules/kernel.hpp"
#include "simulate/rules/plain_rule.hpp"

namespace iabc::simulation {

class Engine {
 public:
  Engine(const Network& network, const LaneLayout& layout, const RuleEntry& rule, std::uint32_t faults,
         Workers& workers, const Deadline* stop = nullptr);

  /// Whether a sum of states in this range could overflow, which only the plain rule guards against.
  bool may_overflow(Range range) const;
  /// `range` covers `states` and any deliveries. `leverage` is filled unless it is empty.
  void advance(std::span<const double> states, Range range, std::span<double> next,
               std::span<double> leverage, const Deliveries* deliveries = nullptr);

 private:
  const LaneLayout& layout_;
  const RuleEntry& rule_;
  std::uint32_t faults_;
  Workers& workers_;
  const Deadline* stop_;
  PlainRule<double> plain_;
  /// Block numbers that cut the links into equal shares for the threads.
  std::vector<std::size_t> cuts_;
};

}  // namespace iabc::simulation
