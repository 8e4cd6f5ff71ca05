#include "files/read/draft/ratios.hpp"

#include <algorithm>

namespace iabc::reading {

void Ratios::merge_repeats(std::vector<Entry>& entries) {
  const auto key = [](const Entry& entry) { return std::pair(entry.link, entry.two_way); };
  std::ranges::stable_sort(entries, {}, key);
  std::size_t kept = 0;
  for (const Entry entry : entries) {
    if (kept == 0 || key(entries[kept - 1]) != key(entry)) {
      entries[kept++] = entry;
    } else {
      entries[kept - 1].total += entry.total;
      entries[kept - 1].rows += entry.rows;
    }
  }
  entries.resize(kept);
}

void Ratios::add(Link link, bool two_way, double ratio, bool is_named) {
  if (is_named) greatest_named_ = std::max(greatest_named_, ratio);
  entries_.push_back({link, ratio, 1, two_way});
  if (entries_.size() < merge_at_) return;
  merge_repeats(entries_);
  merge_at_ = std::max(merge_at_, 2 * entries_.size());
}

std::function<std::vector<DeliveryRatio>()> Ratios::finish() && {
  if (entries_.empty()) return nullptr;
  const double whole = greatest_named_ > 1 && greatest_named_ <= 100 ? 100 : 1;
  return [whole, listed = std::make_shared<const std::vector<Entry>>(std::move(entries_))] {
    std::vector<Entry> entries = *listed;
    merge_repeats(entries);
    std::vector<DeliveryRatio> ratios;
    for (const auto& [link, total, rows, two_way] : entries) {
      ratios.push_back({link, total / rows / whole});
      if (two_way) ratios.push_back({{link.to, link.from}, total / rows / whole});
    }
    return ratios;
  };
}

}  // namespace iabc::reading
