#include <algorithm>
#include <numeric>

#include "core/network/strong_components.hpp"

namespace iabc {
namespace {

std::size_t count_weak_components(const Network& network) {
  std::vector<NodeId> parent(network.node_count());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](NodeId node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  std::size_t count = parent.size();
  for (NodeId node = 0; node < parent.size(); ++node) {
    for (const NodeId sender : network.senders(node)) {
      const NodeId first = root(node);
      const NodeId second = root(sender);
      if (first == second) continue;
      parent[std::max(first, second)] = std::min(first, second);
      --count;
    }
  }
  return count;
}

}  // namespace

// Tarjan's algorithm along incoming links, with its own stack so that long chains cannot overflow.
void for_each_strong_component(const Network& network, const ComponentVisitor& visit_component) {
  constexpr NodeId unseen = 0;
  constexpr NodeId finished = ~NodeId{0};
  struct Visit {
    NodeId node;
    NodeId order;
    std::uint32_t next_sender;
  };
  std::vector<NodeId> lowest(network.node_count(), unseen);
  std::vector<NodeId> pending;
  std::vector<Visit> path;
  NodeId visited = 0;
  const auto enter = [&](NodeId node) {
    lowest[node] = ++visited;
    pending.push_back(node);
    path.push_back({node, visited, 0});
  };
  const auto close_component = [&](NodeId root) {
    const auto first = std::find(pending.rbegin(), pending.rend(), root).base() - 1;
    const bool hears_another = std::any_of(first, pending.end(), [&](NodeId member) {
      const auto heard = network.senders(member);
      return std::any_of(heard.begin(), heard.end(),
                         [&](NodeId sender) { return lowest[sender] == finished; });
    });
    const bool goes_on = visit_component(std::span(first, pending.end()), !hears_another);
    std::for_each(first, pending.end(), [&](NodeId member) { lowest[member] = finished; });
    pending.erase(first, pending.end());
    return goes_on;
  };

  for (NodeId start = 0; start < network.node_count(); ++start) {
    if (lowest[start] == unseen) enter(start);
    while (!path.empty()) {
      Visit& visit = path.back();
      const auto heard = network.senders(visit.node);
      if (visit.next_sender == heard.size()) {
        if (lowest[visit.node] == visit.order && !close_component(visit.node)) return;
        path.pop_back();
      } else if (const NodeId sender = heard[visit.next_sender]; lowest[sender] == unseen) {
        enter(sender);
      } else {
        lowest[visit.node] = std::min(lowest[visit.node], lowest[sender]);
        ++visit.next_sender;
      }
    }
  }
}

Components components(const Network& network) {
  Components found;
  found.weak = count_weak_components(network);
  for_each_strong_component(network, [&](std::span<const NodeId> members, bool is_source) {
    if (is_source) std::ranges::sort(found.sources.emplace_back(members.begin(), members.end()));
    ++found.strong;
    return true;
  });
  return found;
}

}  // namespace iabc
