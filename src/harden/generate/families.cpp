#include "harden/generate/families.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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
std::vector<Link> torus(NodeId nodes, NodeId row) {
  std::vector<Link> links;
  for (NodeId node = 0; node < nodes; ++node) {
    if (row > 1) links.push_back({node, node - node % row + (node + 1) % row});
    if (row < nodes) links.push_back({node, (node + row) % nodes});
  }
  return links;
}

std::vector<Link> barbell(NodeId nodes, NodeId end) {
  std::vector<Link> links = complete(end);
  for (const Link link : complete(end)) links.push_back({link.from + nodes - end, link.to + nodes - end});
  for (NodeId node = end - 1; node < nodes - end; ++node) links.push_back({node, node + 1});
  return links;
}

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

// Looks through ever larger squares of cells, until the nearest lie within the circle that the square
// contains.
std::vector<Link> nearest(std::span<const Position> positions, NodeId degree) {
  const int side = 1 + static_cast<int>(std::sqrt(static_cast<double>(positions.size()) / (degree + 1)));
  const auto cell_of = [&](double coordinate) {
    return std::min(static_cast<int>(coordinate * side), side - 1);
  };
  std::vector<std::vector<NodeId>> cells(static_cast<std::size_t>(side) * side);
  for (NodeId node = 0; node < positions.size(); ++node)
    cells[cell_of(positions[node].x) * side + cell_of(positions[node].y)].push_back(node);
  std::vector<Link> links;
  std::vector<std::pair<double, NodeId>> near;
  for (NodeId node = 0; node < positions.size(); ++node) {
    const Position here = positions[node];
    near.clear();
    for (int reach = 1; near.size() < degree; ++reach) {
      near.clear();
      const double radius = static_cast<double>(reach) / side;
      for (int column = std::max(cell_of(here.x) - reach, 0);
           column <= std::min(cell_of(here.x) + reach, side - 1); ++column) {
        for (int row = std::max(cell_of(here.y) - reach, 0);
             row <= std::min(cell_of(here.y) + reach, side - 1); ++row) {
          for (const NodeId other : cells[column * side + row]) {
            const double across = positions[other].x - here.x;
            const double along = positions[other].y - here.y;
            const double squared = across * across + along * along;
            if (other != node && squared < radius * radius) near.emplace_back(squared, other);
          }
        }
      }
    }
    std::ranges::nth_element(near, near.begin() + degree);
    for (const auto& [squared, other] : std::span(near).first(degree)) links.push_back({other, node});
  }
  return links;
}

std::vector<Link> small_world(NodeId nodes, NodeId reach, double probability, Random& random) {
  std::vector<std::uint64_t> offsets(reach);
  std::iota(offsets.begin(), offsets.end(), 1);
  std::vector<Link> links = circulant(nodes, offsets);
  std::vector<std::vector<NodeId>> neighbours(nodes);
  for (const Link link : links) {
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
  }
  for (Link& link : links) {
    std::vector<NodeId>& known = neighbours[link.from];
    if (!random.chance(probability) || known.size() + 1 >= nodes) continue;
    NodeId end = link.from;
    while (end == link.from || std::ranges::find(known, end) != known.end())
      end = static_cast<NodeId>(random.below(nodes));
    *std::ranges::find(known, link.to) = end;
    std::erase(neighbours[link.to], link.from);
    neighbours[end].push_back(link.from);
    link.to = end;
  }
  return links;
}

std::vector<Link> preferential(NodeId nodes, NodeId degree, Random& random) {
  std::vector<Link> links = complete(degree + 1);
  std::vector<NodeId> chosen_by(nodes, 0);
  for (NodeId node = degree + 1; node < nodes; ++node) {
    for (const std::size_t earlier = links.size(); links.size() < earlier + degree;) {
      const Link link = links[random.below(earlier)];
      const NodeId end = random.chance(0.5) ? link.from : link.to;
      if (std::exchange(chosen_by[end], node) != node) links.push_back({end, node});
    }
  }
  return links;
}

// Hubs are linked to all. With an odd number of nodes, the others form a tree. With an even number there is
// one more hub instead, and some pairs of hubs can do without their link.
std::vector<Link> sparsest_robust(NodeId nodes, Random& random) {
  const NodeId hubs = nodes / 2;
  const NodeId unlinked_pairs = nodes % 2 == 0 ? (hubs - 1) / 2 : 0;
  std::vector<Link> links;
  for (NodeId hub = 0; hub < hubs; ++hub) {
    const bool skips_next = hub % 2 == 0 && hub / 2 < unlinked_pairs;
    for (NodeId other = hub + (skips_next ? 2 : 1); other < nodes; ++other) links.push_back({hub, other});
  }
  for (NodeId node = hubs + 1; node < nodes && nodes % 2 == 1; ++node)
    links.push_back({hubs + static_cast<NodeId>(random.below(node - hubs)), node});
  return links;
}

}  // namespace iabc::families
