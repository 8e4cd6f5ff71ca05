#include "files/read/draft/neighbours.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {

NodeId NeighbourTally::number(std::string_view name) {
  const NodeId node = names_.add(name);
  uses_.resize(names_.size());
  return node;
}

bool NeighbourTally::add_head(std::string_view name) {
  head_ = number(name);
  const bool fresh = !std::exchange(uses_[head_].head, true);
  heads_ += fresh ? 1 : 0;
  return fresh;
}

bool NeighbourTally::add_neighbour(std::string_view name) {
  const NodeId node = number(name);
  links_.push_back({head_, node});
  loops_ += node == head_ ? 1 : 0;
  uses_[node].named |= node != head_;
  return std::exchange(uses_[node].last_list, heads_) != heads_;
}

std::size_t NeighbourTally::named_heads() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(uses_, [](const Uses& uses) { return uses.head && uses.named; }));
}

bool NeighbourTally::is_symmetric() const {
  // Each link cancels its reverse, so most one-way networks need no sort.
  std::uint64_t balance = 0;
  for (const Link link : links_) balance += std::uint64_t{link.from} - link.to;
  if (balance != 0) return false;
  std::vector<Link> links = links_;
  std::ranges::sort(links);
  return std::ranges::all_of(links, [&](Link link) {
    return std::ranges::binary_search(links, Link{link.to, link.from});
  });
}

bool NeighbourTally::suits_network() const {
  if (is_closed()) return true;
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  std::size_t numbered_heads = 0;
  std::size_t numbered_others = 0;
  for (NodeId node = 0; node < names_.size(); ++node) {
    const auto number = parse_number(names_[node]);
    if (!number) continue;
    if (!uses_[node].head && !parse_count(names_[node])) return false;
    ++(uses_[node].head ? numbered_heads : numbered_others);
    least = std::min(least, *number);
    greatest = std::max(greatest, *number);
  }
  const std::size_t others = names_.size() - heads_;
  if (numbered_heads == 0 && 2 * numbered_others > others) return false;
  if (numbered_heads == heads_ &&
      (numbered_others == 0 ||
       (greatest - least >= 2 * static_cast<double>(names_.size()) && 2 * named_heads() < heads_)))
    return false;
  return 3 * named_heads() >= heads_ || names_.size() <= links() + 1;
}

void begin_adjacency_list(Draft& draft) {
  draft.refuse_bounds("an adjacency list");
  draft.name_format(format::adjlist.name);
  draft.assume("the first node of each row sends to the others");
}

}  // namespace iabc::reading
