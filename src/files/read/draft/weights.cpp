#include "files/read/draft/weights.hpp"

#include <algorithm>
#include <cmath>

namespace iabc::reading {

std::size_t keep_heavy_links(std::vector<WeightedLink>& links, double least, bool ratios, Repeats repeats) {
  const bool merges = repeats == Repeats::merge;
  for (WeightedLink& row : links) {
    if (merges && row.two_way && row.link.from > row.link.to) std::swap(row.link.from, row.link.to);
  }
  const auto key = [](const WeightedLink& row) { return std::pair(row.link, row.two_way); };
  std::ranges::stable_sort(links, {}, key);
  std::size_t kept = 0;
  std::size_t dropped = 0;
  for (auto row = links.begin(); row != links.end();) {
    const auto first = row;
    long double total = 0;
    for (; row != links.end() && (merges ? key(*row) == key(*first) : row == first); ++row)
      total += row->weight;
    // The mean of 0.1 and 0.7 is meant to reach 0.4, though in binary it falls short.
    if (!(ratios && total == 0) &&
        total / static_cast<long double>(row - first) >= least - std::abs(least) * 1e-14) {
      links[kept++] = *first;
    } else {
      ++dropped;
    }
  }
  links.resize(kept);
  return dropped;
}

}  // namespace iabc::reading
