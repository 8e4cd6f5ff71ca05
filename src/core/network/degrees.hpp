#pragma once

#include "iabc/network.hpp"

namespace iabc {

/// The first nodes with the fewest and the most senders, and how many they have.
struct DegreeExtremes {
  NodeId fewest = 0;
  NodeId most = 0;
  std::size_t least = 0;
  std::size_t greatest = 0;
};

inline DegreeExtremes in_degree_extremes(const Network& network) {
  DegreeExtremes found;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const std::size_t degree = network.in_degree(node);
    if (node == 0 || degree < found.least) {
      found.fewest = node;
      found.least = degree;
    }
    if (degree > found.greatest) {
      found.most = node;
      found.greatest = degree;
    }
  }
  return found;
}

/// Of two networks with the same nodes.
inline bool have_same_links(const Network& first, const Network& second) {
  for (NodeId node = 0; node < first.node_count(); ++node) {
    if (!std::ranges::equal(first.senders(node), second.senders(node))) return false;
  }
  return true;
}

}  // namespace iabc
