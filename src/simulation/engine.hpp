// Computes a round: the vector kernel for every node, then the plain rule for the few that faults reach.
#pragma once

#include "iabc/simulate.hpp"
#include "simulation/kernel.hpp"
#include "support/workers.hpp"

namespace iabc::simulation {

class Engine {
 public:
  Engine(const Network& network, const LaneLayout& layout, Rule rule, std::uint32_t faults, unsigned threads);

  /// The round with no fault. `range` covers `states`. `leverage` is filled unless it is empty.
  void advance(std::span<const double> states, Range range, std::span<double> next,
               std::span<double> leverage);

  /// Orders the faults by receiver and sender, and redoes their receivers in `next`.
  /// Throws InputError for a link that does not exist or is named twice.
  void apply(std::vector<Fault>& faults, std::span<const double> states, std::span<double> next);

 private:
  double update_node(NodeId node, std::span<const double> states, std::span<const Fault> faults);

  const Network& network_;
  const LaneLayout& layout_;
  Rule rule_;
  std::uint32_t faults_;
  Workers workers_;
  /// Block numbers that cut the links into equal shares for the threads.
  std::vector<std::size_t> cuts_;
  std::vector<double> received_;
  std::vector<double> scratch_;
};

}  // namespace iabc::simulation
