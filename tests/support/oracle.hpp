// The conditions by brute force, straight from their definitions.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "iabc/condition.hpp"

namespace iabc::testing {

inline constexpr std::array all_models{Model::link, Model::link_local, Model::node, Model::malicious};

class Oracle {
 public:
  explicit Oracle(const Network& network)
      : everyone_((1U << network.node_count()) - 1), heard_(network.node_count()) {
    for (const Link link : network.links()) heard_[link.to] |= 1U << link.from;
  }

  bool robust(int r, int s) const {
    const auto reached = [&](unsigned set) {
      const int members = sum(set, everyone_, [&](int outside) { return outside >= r ? 1 : 0; });
      return members == std::popcount(set) ? s : members;
    };
    return !some_pair(everyone_, reached, s - 1);
  }

  bool holds(Model model, int faults) const {
    if (model == Model::link_local) return robust(2 * faults + 1, 1);
    if (model == Model::malicious) return robust(faults + 1, faults + 1);
    for (unsigned removed = 0; removed <= everyone_; ++removed) {
      if (std::popcount(removed) > (model == Model::node ? faults : 0)) continue;
      const unsigned present = everyone_ & ~removed;
      const auto cost = [&](unsigned set) {
        return sum(set, present, [&](int outside) { return std::max(0, outside - faults); });
      };
      const int budget = model == Model::link ? faults : 0;
      if (some_pair(present, cost, budget)) return false;
    }
    return true;
  }

 private:
  template <class Term>
  int sum(unsigned set, unsigned present, Term term) const {
    int total = 0;
    for (std::size_t node = 0; node < heard_.size(); ++node) {
      if ((set >> node & 1U) != 0) total += term(std::popcount(heard_[node] & present & ~set));
    }
    return total;
  }

  /// Whether two disjoint, non-empty sets together score no more than the budget.
  template <class Score>
  static bool some_pair(unsigned present, Score score, int budget) {
    // By set: the lowest score of a non-empty part of it.
    std::vector<int> lowest(present + 1, budget + 1);
    for (unsigned set = -present & present; set != 0; set = (set - present) & present) {
      lowest[set] = std::min(score(set), budget + 1);
      for (unsigned rest = set; rest != 0; rest &= rest - 1)
        lowest[set] = std::min(lowest[set], lowest[set & ~(rest & -rest)]);
    }
    for (unsigned set = present; set != 0; set = (set - 1) & present) {
      if (lowest[set] + lowest[present & ~set] <= budget) return true;
    }
    return false;
  }

  unsigned everyone_;
  std::vector<unsigned> heard_;
};

}  // namespace iabc::testing
