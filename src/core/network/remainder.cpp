#include "core/network/remainder.hpp"

#include <numeric>

namespace iabc {
namespace {

constexpr NodeId gone = ~NodeId{0};

}  // namespace

std::vector<NodeId> survivors_of(const Network& network, std::span<const NodeId> lost) {
  std::vector<NodeId> survivors(network.node_count());
  std::iota(survivors.begin(), survivors.end(), 0);
  for (const NodeId node : lost) survivors[node] = gone;
  std::erase(survivors, gone);
  return survivors;
}

Network remainder_of(const Network& network, std::span<const NodeId> survivors,
                     std::span<const NodeId> silenced) {
  std::vector<NodeId> places(network.node_count(), gone);
  for (NodeId place = 0; place < survivors.size(); ++place) places[survivors[place]] = place;
  for (const NodeId node : silenced) places[node] = gone;
  std::vector<Link> links;
  links.reserve(network.link_count());
  for (NodeId place = 0; place < survivors.size(); ++place) {
    for (const NodeId sender : network.senders(survivors[place])) {
      if (places[sender] != gone) links.push_back({places[sender], place});
    }
  }
  return {survivors.size(), std::move(links), Direction::directed, {}, network.repeats()};
}

}  // namespace iabc
