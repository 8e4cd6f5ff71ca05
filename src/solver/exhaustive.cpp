#include "solver/exhaustive.hpp"

#include <algorithm>
#include <bit>

namespace iabc::solver {
namespace {

using Mask = unsigned;
constexpr Mask mask_count = 1U << exhaustive_limit;

// Baseline x86-64 has no instruction for this.
constexpr auto bits_in = [] {
  std::array<std::uint8_t, mask_count> table{};
  for (Mask mask = 1; mask < mask_count; ++mask) table[mask] = table[mask >> 1U] + (mask & 1U);
  return table;
}();

class SetEnumeration {
 public:
  SetEnumeration(const Network& network, const Question& question)
      : question_(question), size_(network.node_count()), everyone_((1U << size_) - 1) {
    for (NodeId node = 0; node < size_; ++node) {
      for (const NodeId sender : network.senders(node)) heard_[node] |= 1U << sender;
    }
  }

  std::optional<Solution> run() {
    if (question_.relief != Relief::removal) return split(everyone_, question_.budget);
    for (int count = 0; count <= std::min<int>(question_.budget, exhaustive_limit); ++count) {
      for (Mask removed = 0; removed < everyone_; ++removed) {
        if (bits_in[removed] != count) continue;
        if (auto solution = split(everyone_ & ~removed, 0)) return solution;
      }
    }
    return std::nullopt;
  }

 private:
  int excess(int node, Mask outside) const { return bits_in[heard_[node] & outside] - question_.threshold; }

  /// Exact up to `budget`.
  int cost(Mask set, Mask present, int budget) const {
    int total = 0;
    for (Mask rest = set; rest != 0 && total <= budget; rest &= rest - 1) {
      const int over = std::max(excess(std::countr_zero(rest), present & ~set), 0);
      total += question_.relief == Relief::exemption ? std::min(over, 1) : over;
    }
    const bool all_exempt = question_.relief == Relief::exemption && total == bits_in[set];
    return all_exempt ? budget + 1 : total;
  }

  /// The smaller side has at most half of the nodes, and the other lies among the rest.
  std::optional<Solution> split(Mask present, int budget) {
    for (Mask small = (0 - present) & present; small != 0; small = (small - present) & present) {
      if (2 * bits_in[small] > bits_in[present]) continue;
      const int left_over = budget - cost(small, present, budget);
      if (left_over < 0) continue;
      const Mask rest = present & ~small;
      for (Mask large = rest; large != 0; large = (large - 1) & rest) {
        if (bits_in[large] >= bits_in[small] && cost(large, present, left_over) <= left_over) {
          return solution({small, large}, present);
        }
      }
    }
    return std::nullopt;
  }

  Solution solution(std::array<Mask, 2> sets, Mask present) const {
    Solution roles(size_, role::centre);
    for (int node = 0; node < static_cast<int>(size_); ++node) {
      if ((present >> node & 1U) == 0) roles[node] = role::removed;
      for (const int side : sides) {
        if ((sets[side] >> node & 1U) == 0) continue;
        const bool exempt = question_.relief == Relief::exemption && excess(node, ~sets[side]) > 0;
        roles[node] = exempt ? role::paid_helper(side) & ~role::removed : role::member(side);
      }
    }
    return roles;
  }

  Question question_;
  std::size_t size_;
  Mask everyone_;
  std::array<Mask, exhaustive_limit> heard_{};
};

}  // namespace

std::optional<Solution> try_every_set(const Network& network, const Question& question) {
  return SetEnumeration(network, question).run();
}

}  // namespace iabc::solver
