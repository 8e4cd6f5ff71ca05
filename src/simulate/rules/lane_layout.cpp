#include <algorithm>
#include <numeric>

#include "simulate/rules/kernel.hpp"

namespace iabc::simulation {

LaneLayout::LaneLayout(const Network& network) : nodes(network.node_count()) {
  std::iota(nodes.begin(), nodes.end(), 0);
  // Sorting bounds the padding by seven times the greatest degree, for the whole network.
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](NodeId a, NodeId b) { return network.in_degree(a) < network.in_degree(b); });
  while (nodes.size() % lanes != 0) nodes.push_back(nodes.back());
  degrees.reserve(nodes.size());
  for (const NodeId node : nodes) degrees.push_back(static_cast<std::int32_t>(network.in_degree(node)));

  std::size_t total = 0;
  for (std::size_t first = 0; first < nodes.size(); first += lanes) {
    Block block{total, static_cast<std::uint32_t>(degrees[first]),
                static_cast<std::uint32_t>(degrees[first + lanes - 1]), true};
    for (std::size_t lane = 0; lane < lanes; ++lane)
      block.consecutive &= nodes[first + lane] == nodes[first] + lane;
    blocks.push_back(block);
    total += lanes * block.most_degree;
  }
  senders.resize(total);
  for (std::size_t slot = 0; slot < nodes.size(); ++slot) {
    const Block& block = blocks[slot / lanes];
    const auto heard = network.senders(nodes[slot]);
    for (std::size_t step = 0; step < block.most_degree; ++step) {
      senders[block.first_sender + step * lanes + slot % lanes] =
          step < heard.size() ? heard[step] : nodes[slot];
    }
  }
}

}  // namespace iabc::simulation
