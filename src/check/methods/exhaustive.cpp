#include "check/methods/exhaustive.hpp"

#include <algorithm>
#include <bit>

#include "core/network/parallel.hpp"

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
  SetEnumeration(const Network& network, const Question& question, const Trust& trust)
      : question_(question),
        size_(network.node_count()),
        everyone_((1U << size_) - 1),
        further_(network.most_parallel() - 1) {
    for (NodeId node = 0; node < size_; ++node) {
      if (trust.has(node)) trusted_ |= 1U << node;
      const auto senders = network.senders(node);
      for (std::size_t place = 0; place < senders.size(); ++place) {
        const std::uint32_t number = further_.empty() ? 1 : link_number(senders, place);
        (number == 1 ? heard_ : further_[number - 2])[node] |= 1U << senders[place];
      }
    }
  }

  std::optional<Solution> run() {
    if (!question_.removes()) return split(everyone_, question_.budget);
    const bool is_local = question_.relief == Relief::local_removal;
    const int most = is_local ? static_cast<int>(size_) : std::min<int>(question_.budget, exhaustive_limit);
    for (int count = 0; count <= most; ++count) {
      for (Mask removed = 0; removed < everyone_; ++removed) {
        if (bits_in[removed] != count || (removed & trusted_) != 0 || (is_local && crowds_someone(removed)))
          continue;
        if (auto solution = split(everyone_ & ~removed, 0)) return solution;
      }
    }
    return std::nullopt;
  }

 private:
  bool crowds_someone(Mask removed) const {
    for (Mask rest = everyone_ & ~removed; rest != 0; rest &= rest - 1) {
      if (bits_in[heard_[std::countr_zero(rest)] & removed] > question_.budget) return true;
    }
    return false;
  }

  int excess(int node, Mask outside) const {
    if ((heard_[node] & outside & trusted_) != 0) return question_.budget + 1;
    int links = bits_in[heard_[node] & outside];
    for (const auto& heard : further_) links += bits_in[heard[node] & outside];
    return links - question_.threshold;
  }

  /// Exact up to `budget`.
  int cost(Mask set, Mask present, int budget) const {
    int total = 0;
    for (Mask rest = set; rest != 0 && total <= budget; rest &= rest - 1) {
      const int node = std::countr_zero(rest);
      const int over = std::max(excess(node, present & ~set), 0);
      if (question_.relief == Relief::exemption && over > 0 && (trusted_ >> node & 1U) != 0)
        return budget + 1;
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
  Mask trusted_ = 0;
  std::array<Mask, exhaustive_limit> heard_{};
  /// The same for the second of parallel links, the third and so on.
  std::vector<std::array<Mask, exhaustive_limit>> further_;
};

}  // namespace

std::optional<Solution> try_every_set(const Network& network, const Question& question, const Trust& trust) {
  return SetEnumeration(network, question, trust).run();
}

}  // namespace iabc::solver
