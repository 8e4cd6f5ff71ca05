#include "check/methods/blocks.hpp"

#include <algorithm>
#include <numeric>

namespace iabc::solver {
namespace {

using BlockRow = std::vector<std::uint32_t>;

std::uint32_t join(Blocks& blocks, std::uint32_t first, std::uint32_t second) {
  blocks.parts.push_back({first, second});
  blocks.sizes.push_back(blocks.sizes[first] + blocks.sizes[second]);
  return static_cast<std::uint32_t>(blocks.sizes.size() - 1);
}

struct Couple {
  int rows;
  std::uint32_t first;
  std::uint32_t second;
};

/// Each block's few most frequent companions, where they share two rows or more. The most frequent come
/// first.
std::vector<Couple> frequent_couples(const std::vector<BlockRow>& rows,
                                     const std::vector<BlockRow>& rows_with) {
  constexpr std::size_t companions = 4;
  std::vector<Couple> couples;
  std::vector<int> together(rows_with.size());
  BlockRow met;
  for (std::uint32_t block = 0; block < rows_with.size(); ++block) {
    for (const std::uint32_t row : rows_with[block]) {
      for (const std::uint32_t other : rows[row]) {
        if (other != block && together[other]++ == 0) met.push_back(other);
      }
    }
    const auto best = met.begin() + static_cast<std::ptrdiff_t>(std::min(met.size(), companions));
    std::ranges::partial_sort(met, best, {},
                              [&](std::uint32_t other) { return std::pair(-together[other], other); });
    for (auto other = met.begin(); other != best && together[*other] > 1; ++other)
      couples.push_back({together[*other], block, *other});
    for (const std::uint32_t other : met) together[other] = 0;
    met.clear();
  }
  std::ranges::stable_sort(couples, std::greater<>(), &Couple::rows);
  return couples;
}

/// Joins disjoint couples wherever they stand in one row. False if there was none.
bool join_couples(Blocks& blocks, std::vector<BlockRow>& rows) {
  std::vector<BlockRow> rows_with(blocks.sizes.size());
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (const std::uint32_t block : rows[row]) rows_with[block].push_back(row);
  }
  const std::vector<Couple> couples = frequent_couples(rows, rows_with);
  std::vector<bool> taken(rows_with.size());
  for (const auto& [count, first, second] : couples) {
    if (2 * count < couples[0].rows) break;
    if (taken[first] || taken[second]) continue;
    taken[first] = taken[second] = true;
    const std::uint32_t both = join(blocks, first, second);
    BlockRow shared;
    std::ranges::set_intersection(rows_with[first], rows_with[second], std::back_inserter(shared));
    for (const std::uint32_t row : shared) {
      *std::ranges::find(rows[row], first) = both;
      std::erase(rows[row], second);
    }
  }
  return !couples.empty();
}

/// The two smallest first, which keeps the counters short.
std::uint32_t join_all(Blocks& blocks, BlockRow row) {
  const auto larger = [&](std::uint32_t a, std::uint32_t b) {
    return std::pair(blocks.sizes[a], a) > std::pair(blocks.sizes[b], b);
  };
  std::ranges::make_heap(row, larger);
  for (; row.size() > 1; std::ranges::push_heap(row, larger)) {
    std::ranges::pop_heap(row, larger);
    const std::uint32_t smallest = row.back();
    row.pop_back();
    std::ranges::pop_heap(row, larger);
    row.back() = join(blocks, smallest, row.back());
  }
  return row.empty() ? 0 : row[0];
}

}  // namespace

Blocks::Blocks(const Network& network) : parts(network.node_count()), sizes(network.node_count(), 1) {
  std::vector<BlockRow> rows;
  rows.reserve(network.node_count());
  for (NodeId node = 0; node < network.node_count(); ++node)
    rows.emplace_back(network.simple().senders(node).begin(), network.simple().senders(node).end());
  BlockRow& all = rows.emplace_back(network.node_count());
  std::iota(all.begin(), all.end(), 0);
  for (bool joined = true; joined;) joined = join_couples(*this, rows);
  for (NodeId node = 0; node < network.node_count(); ++node)
    std::ranges::set_difference(network.senders(node), network.simple().senders(node),
                                std::back_inserter(rows[node]));
  for (BlockRow& row : rows) heard_by.push_back(join_all(*this, std::move(row)));
  everyone = heard_by.back();
  heard_by.pop_back();
}

}  // namespace iabc::solver
