// The conditions by brute force, straight from their definitions.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "iabc/condition.hpp"

namespace iabc::testing {

inline constexpr std::array all_models{Model::link, Model::link_local, Model::node, Model::malicious,
                                       Model::node_local};
/// Those in which at most f nodes are faulty.
inline constexpr std::array counted_models{Model::link, Model::link_local, Model::node, Model::malicious};

class Oracle {
 public:
  explicit Oracle(const Network& network)
      : everyone_((1U << network.node_count()) - 1), heard_(network.node_count()) {
    for (const Link link : network.links()) {
      std::vector<unsigned>& layers = heard_[link.to];
      auto layer =
          std::ranges::find_if(layers, [&](unsigned senders) { return (senders >> link.from & 1U) == 0; });
      (layer == layers.end() ? layers.emplace_back() : *layer) |= 1U << link.from;
    }
  }

  bool robust(int r, int s) const { return robust(r, s, everyone_); }

  bool robust_after_losing(int lose, int r, int s) const {
    for (unsigned lost = 0; lost <= everyone_; ++lost) {
      if (std::popcount(lost) <= lose && !robust(r, s, everyone_ & ~lost)) return false;
    }
    return true;
  }

  bool holds(Model model, int faults, int lose = 0) const {
    Oracle counted = *this;
    for (std::vector<unsigned>& layers : counted.heard_) {
      if (model != Model::link && model != Model::link_local) layers.resize(1);
    }
    for (unsigned lost = 0; lost <= (lose > 0 ? everyone_ : 0); ++lost) {
      if (std::popcount(lost) <= lose && !counted.holds_among(everyone_ & ~lost, model, faults)) return false;
    }
    return true;
  }

  bool strongly_robust(unsigned leaders, int r) const {
    const unsigned followers = everyone_ & ~leaders;
    for (unsigned set = followers; set != 0; set = (set - 1) & followers) {
      if (sum(set, everyone_, [&](int outside) { return outside >= r ? 1 : 0; }) == 0) return false;
    }
    return true;
  }

 private:
  bool robust(int r, int s, unsigned alive) const {
    const auto reached = [&](unsigned set) {
      const int members = sum(set, alive, [&](int outside) { return outside >= r ? 1 : 0; });
      return members == std::popcount(set) ? s : members;
    };
    return !some_pair(alive, reached, s - 1);
  }

  bool holds_among(unsigned alive, Model model, int faults) const {
    if (model == Model::link_local) return robust(2 * faults + 1, 1, alive);
    if (model == Model::malicious) return robust(faults + 1, faults + 1, alive);
    for (unsigned present = alive; present != 0; present = (present - 1) & alive) {
      const bool is_allowed =
          model == Model::node_local
              ? sum(present, alive, [&](int faulty) { return faulty > faults ? 1 : 0; }) == 0
              : std::popcount(alive & ~present) <= (model == Model::node ? faults : 0);
      const auto cost = [&](unsigned set) {
        return sum(set, present, [&](int outside) { return std::max(0, outside - faults); });
      };
      if (is_allowed && some_pair(present, cost, model == Model::link ? faults : 0)) return false;
    }
    return true;
  }

  template <class Term>
  int sum(unsigned set, unsigned present, Term term) const {
    int total = 0;
    for (unsigned rest = set; rest != 0; rest &= rest - 1) {
      int outside = 0;
      for (const unsigned senders : heard_[std::countr_zero(rest)])
        outside += std::popcount(senders & present & ~set);
      total += term(outside);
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
  /// By node: those that send it one link or more, two or more, and so on.
  std::vector<std::vector<unsigned>> heard_;
};

}  // namespace iabc::testing
