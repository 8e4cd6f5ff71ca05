#pragma once

#include "iabc/network.hpp"

namespace iabc {

/// Up to `count` nodes: the centre, and those that are the fewest links before it. `take` marks a node, and
/// is false if it was marked already.
template <class Take>
std::vector<NodeId> nearby(const Network& network, NodeId centre, std::size_t count, Take take) {
  std::vector<NodeId> nodes;
  if (take(centre)) nodes.push_back(centre);
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    for (const NodeId sender : network.senders(nodes[next])) {
      if (nodes.size() >= count) return nodes;
      if (take(sender)) nodes.push_back(sender);
    }
  }
  return nodes;
}

/// A `take` for `nearby`.
inline auto marking(std::vector<bool>& marks) {
  return [&marks](NodeId node) {
    const bool is_new = !marks[node];
    marks[node] = true;
    return is_new;
  };
}

}  // namespace iabc
