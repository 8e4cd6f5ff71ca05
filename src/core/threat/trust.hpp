#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "iabc/network.hpp"

namespace iabc {

/// A set of trusted nodes, for looking them up. An empty one costs nothing.
class Trust {
 public:
  Trust() = default;
  explicit Trust(std::span<const NodeId> nodes) {
    if (!nodes.empty()) is_trusted_.resize(std::size_t{std::ranges::max(nodes)} + 1);
    for (const NodeId node : nodes) is_trusted_[node] = true;
  }

  bool empty() const { return is_trusted_.empty(); }
  bool has(NodeId node) const { return node < is_trusted_.size() && is_trusted_[node]; }
  bool has_any(std::span<const NodeId> nodes) const {
    return !empty() && std::ranges::any_of(nodes, [&](NodeId node) { return has(node); });
  }

  /// The places of the trusted nodes in the list.
  std::vector<NodeId> places_in(std::span<const NodeId> nodes) const {
    std::vector<NodeId> places;
    for (NodeId place = 0; !empty() && place < nodes.size(); ++place) {
      if (has(nodes[place])) places.push_back(place);
    }
    return places;
  }

  /// The same nodes, with the links whose senders are trusted, or else with all the others.
  Network links_of(const Network& network, bool trusted = true) const {
    std::vector<Link> links;
    for (NodeId node = 0; node < network.node_count(); ++node) {
      for (const NodeId sender : network.senders(node)) {
        if (has(sender) == trusted) links.push_back({sender, node});
      }
    }
    return network.with_links(std::move(links), Direction::directed);
  }

 private:
  std::vector<bool> is_trusted_;
};

}  // namespace iabc
