#include "core/network/sliding_window.hpp"

#include <algorithm>
#include <tuple>

#include "core/network/parallel.hpp"

namespace iabc {

Network SlidingWindow::advance(const Network& snapshot) {
  ++now_;
  std::vector<Seen> fresh;
  fresh.reserve(snapshot.link_count());
  for (NodeId node = 0; node < snapshot.node_count(); ++node) {
    const auto senders = snapshot.senders(node);
    for (std::size_t place = 0; place < senders.size(); ++place)
      fresh.push_back({node, senders[place], link_number(senders, place), now_});
  }
  std::erase_if(links_, [&](const Seen& link) { return now_ - link.in > memory_; });
  std::vector<Seen> all;
  // Of a link that both have, this takes the first one's.
  const auto key = [](const Seen& link) { return std::tie(link.to, link.from, link.number); };
  std::ranges::set_union(fresh, links_, std::back_inserter(all), {}, key, key);
  links_ = std::move(all);
  std::vector<Link> links;
  links.reserve(links_.size());
  for (const Seen& link : links_) links.push_back({link.from, link.to});
  return snapshot.with_links(std::move(links), Direction::directed);
}

}  // namespace iabc
