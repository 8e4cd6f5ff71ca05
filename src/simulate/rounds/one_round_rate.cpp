// The update is a weighted sum of order statistics, so states of 0 and 1 attain the worst case of a round.
// To part two nodes, whatever only the upper one hears is 1 and whatever only the lower one hears is 0.
// That leaves their own states, the split of the faults, and how many of their common senders are 1.
#include <algorithm>

#include "simulate/rounds/bounds.hpp"

namespace iabc::analysis {
namespace {

struct Listener {
  int degree;
  bool hears_other;
};

struct Parting {
  double gap = 0;
  int upper_state = 1;
  int lower_state = 0;
  int common_ones = 0;
};

Parting widest_parting(Listener upper, Listener lower, int common, int faults) {
  const auto next_state = [&](Listener node, int own, int ones) {
    const int kept = std::max(node.degree - 2 * faults, 0);
    return static_cast<double>(own + std::clamp(ones - faults, 0, kept)) / (kept + 1);
  };
  Parting best;
  for (int states = 0; states < 4; ++states) {
    const int upper_state = 1 - states / 2;
    const int lower_state = states % 2;
    for (int pushed_up = 0; pushed_up <= faults; ++pushed_up) {
      const int upper_ones = upper.degree - common - (upper.hears_other ? 1 - lower_state : 0) + pushed_up;
      const int lower_ones = (lower.hears_other ? upper_state : 0) - (faults - pushed_up);
      // The gap is piecewise linear in the common ones, and peaks where the upper saturates or the lower
      // starts.
      for (const int bend : {0, common, upper.degree - faults - upper_ones, faults - lower_ones}) {
        const int ones = std::clamp(bend, 0, common);
        const double gap = next_state(upper, upper_state, upper_ones + ones) -
                           next_state(lower, lower_state, lower_ones + ones);
        if (gap > best.gap) best = {gap, upper_state, lower_state, ones};
      }
    }
  }
  return best;
}

std::vector<bool> inputs_for(const Network& network, NodeId upper, NodeId lower, Parting parting) {
  std::vector<bool> ones(network.node_count());
  for (const NodeId sender : network.senders(upper))
    ones[sender] = !network.has_link({sender, lower}) || parting.common_ones-- > 0;
  ones[upper] = parting.upper_state == 1;
  ones[lower] = parting.lower_state == 1;
  return ones;
}

}  // namespace

std::optional<OneRound> one_round_rate(const Network& network, std::uint32_t faults,
                                       const Deadline& deadline) {
  OneRound worst{0, std::vector<bool>(network.node_count())};
  worst.ones[0] = true;
  std::vector<NodeId> heard_by(network.node_count(), static_cast<NodeId>(network.node_count()));
  for (NodeId upper = 0; upper < network.node_count(); ++upper) {
    if (deadline.passed()) return std::nullopt;
    for (const NodeId sender : network.senders(upper)) heard_by[sender] = upper;
    // Swapping 0 and 1 swaps the two nodes, so each pair is needed in one order only.
    for (NodeId lower = upper + 1; lower < network.node_count(); ++lower) {
      const auto common = std::ranges::count_if(network.senders(lower),
                                                [&](NodeId sender) { return heard_by[sender] == upper; });
      const Parting parting =
          widest_parting({static_cast<int>(network.in_degree(upper)), heard_by[lower] == upper},
                         {static_cast<int>(network.in_degree(lower)), network.has_link({upper, lower})},
                         static_cast<int>(common), static_cast<int>(faults));
      if (parting.gap > worst.rate) worst = {parting.gap, inputs_for(network, upper, lower, parting)};
      if (worst.rate == 1) return worst;
    }
  }
  return worst;
}

}  // namespace iabc::analysis
