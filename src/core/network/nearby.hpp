#pragma once

#include "iabc/network.hpp"

namespace iabc {

/// Up to `count` nodes that are not yet marked: the centre, and those that are the fewest links before it.
/// It marks them.
inline std::vector<NodeId> nearby(const Network& network, NodeId centre, std::size_t count,
                                  std::vector<bool>& marks) {
  std::vector<NodeId> nodes;
  const auto take = [&](NodeId node) {
    if (!marks[node]) nodes.push_back(node);
    marks[node] = true;
  };
  take(centre);
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    for (const NodeId sender : network.senders(nodes[next])) {
      if (nodes.size() >= count) return nodes;
      take(sender);
    }
  }
  return nodes;
}

}  // namespace iabc
