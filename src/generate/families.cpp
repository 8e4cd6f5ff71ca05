#include "generate/families.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace iabc::families {

std::vector<Link> complete(NodeId nodes) {
  std::vector<Link> links;
  for (NodeId from = 0; from < nodes; ++from) {
    for (NodeId to = from + 1; to < nodes; ++to) links.push_back({from, to});
  }
  return links;
}

std::vector<Link> circulant(NodeId nodes, const std::vector<std::uint64_t>& offsets) {
  std::vector<Link> links;
  for (NodeId from = 0; from < nodes; ++from) {
    for (const std::uint64_t offset : offsets)
      links.push_back({from, static_cast<NodeId>((from + offset) % nodes)});
  }
  return links;
}

std::vector<Link> hypercube(unsigned dimension) {
  std::vector<Link> links;
  for (NodeId from = 0; from < 1U << dimension; ++from) {
    for (unsigned bit = 0; bit < dimension; ++bit) {
      if ((from >> bit & 1U) == 0) links.push_back({from, from | 1U << bit});
    }
  }
  return links;
}

// Jumps from one link to the next by a geometric gap, instead of tossing a coin for every pair.
std::vector<Link> independent_links(NodeId nodes, double probability, Direction direction, Random& random) {
  std::vector<Link> links;
  const auto gap = [&] {
    return probability >= 1 ? 0 : std::floor(std::log1p(-random.unit()) / std::log1p(-probability));
  };
  for (NodeId from = 0; from < nodes && probability > 0; ++from) {
    const double end = direction == Direction::directed ? nodes : from;
    double to = gap();
    while (to < end) {
      links.push_back({from, static_cast<NodeId>(to)});
      to += 1 + gap();
    }
  }
  return links;
}

void add_senders(std::vector<Link>& links, NodeId first, NodeId nodes, NodeId degree, bool only_earlier,
                 Random& random) {
  links.reserve(links.size() + std::size_t{nodes - first} * degree);
  std::vector<NodeId> chosen_by(nodes, nodes);
  for (NodeId to = first; to < nodes; ++to) {
    // Floyd's method, over the other nodes numbered without `to`.
    const NodeId others = only_earlier ? to : nodes - 1;
    for (NodeId top = others - degree; top < others; ++top) {
      auto pick = static_cast<NodeId>(random.below(top + std::uint64_t{1}));
      if (chosen_by[pick] == to) pick = top;
      chosen_by[pick] = to;
      links.push_back({pick < to ? pick : pick + 1, to});
    }
  }
}

// Starts from a circulant and swaps the ends of random pairs of edges, which keeps every degree.
std::vector<Link> regular(NodeId nodes, NodeId degree, Random& random) {
  std::vector<NodeId> order(nodes);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  std::vector<NodeId> neighbours(std::size_t{nodes} * degree);
  const auto row = [&](NodeId node) {
    return std::span(neighbours).subspan(std::size_t{node} * degree, degree);
  };
  for (NodeId place = 0; place < nodes; ++place) {
    for (NodeId slot = 0; slot < degree; ++slot) {
      const NodeId step = slot == degree - 1 && degree % 2 == 1
                              ? nodes / 2
                              : (slot % 2 == 0 ? slot / 2 + 1 : nodes - slot / 2 - 1);
      row(order[place])[slot] = order[(place + step) % nodes];
    }
  }
  const auto adjacent = [&](NodeId a, NodeId b) {
    return a == b || std::ranges::find(row(a), b) != row(a).end();
  };
  const auto rewire = [&](NodeId node, NodeId from, NodeId to) { *std::ranges::find(row(node), from) = to; };
  for (int pass = 0; pass < (nodes < 100'000 ? 5 : 1); ++pass) {
    for (std::size_t slot = 0; slot < neighbours.size(); ++slot) {
      const std::size_t other = random.below(neighbours.size());
      const auto a = static_cast<NodeId>(slot / degree);
      const auto c = static_cast<NodeId>(other / degree);
      const NodeId b = neighbours[slot];
      const NodeId d = neighbours[other];
      if (adjacent(a, d) || adjacent(c, b)) continue;
      neighbours[slot] = d;
      neighbours[other] = b;
      rewire(b, a, c);
      rewire(d, c, a);
    }
  }
  std::vector<Link> links;
  for (NodeId from = 0; from < nodes; ++from) {
    for (const NodeId to : row(from)) {
      if (from < to) links.push_back({from, to});
    }
  }
  return links;
}

}  // namespace iabc::families
