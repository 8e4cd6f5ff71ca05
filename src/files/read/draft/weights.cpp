#include "files/read/draft/weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace iabc::reading {

bool WeightBounds::admit(long double mean) const {
  // The mean of 0.1 and 0.7 is meant to reach 0.4, though in binary it falls short.
  const auto slack = [](double bound) { return std::isfinite(bound) ? std::abs(bound) * 1e-14 : 0; };
  return !(are_ratios && mean == 0) && (!least || mean >= *least - slack(*least)) &&
         (!most || mean <= *most + slack(*most));
}

std::string WeightBounds::beyond() const {
  return (least ? fmt::format("below {}", *least) : "") + (least && most ? " or " : "") +
         (most ? fmt::format("above {}", *most) : "");
}

std::size_t keep_links_within(const WeightBounds& bounds, std::vector<WeightedLink>& links, Repeats repeats) {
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
    if (bounds.admit(total / static_cast<long double>(row - first))) {
      links[kept++] = *first;
    } else {
      ++dropped;
    }
  }
  links.resize(kept);
  return dropped;
}

}  // namespace iabc::reading
