#pragma once

#include <string>

#include "core/network/parallel.hpp"
#include "core/support/random.hpp"

namespace iabc::testing {

inline Network random_network(Random& random, std::size_t size, double density,
                              Direction direction = Direction::directed) {
  std::vector<Link> links;
  for (NodeId from = 0; from < size; ++from) {
    for (NodeId to = 0; to < (direction == Direction::directed ? size : from); ++to) {
      if (random.chance(density)) links.push_back({from, to});
    }
  }
  return {size, links, direction};
}

/// Of mixed size, density and direction; every other one has two communities, which makes failures subtle.
inline Network varied_network(Random& random, std::size_t least, std::size_t most) {
  const std::size_t size = least + random.below(most - least + 1);
  const Direction direction = random.chance(0.5) ? Direction::directed : Direction::undirected;
  Network network = random_network(random, size, 0.35 + 0.65 * random.unit(), direction);
  if (random.chance(0.5)) return network;
  std::vector<Link> links = network.links();
  const double cut = 0.8 * random.unit();
  std::erase_if(links, [&](Link link) { return link.from % 2 != link.to % 2 && random.chance(cut); });
  return network.with_links(links, direction);
}

/// Turning some circles of nodes at once maps it to itself, and some nodes have twins. The numbering hides
/// both.
inline Network symmetric_network(Random& random, std::size_t least, std::size_t most) {
  const auto size = static_cast<NodeId>(least + random.below(most - least + 1));
  const auto originals = static_cast<NodeId>(random.chance(0.6) ? size : size / 2 + random.below(size / 2));
  const auto circle = static_cast<NodeId>(
      random.chance(0.5) ? originals : std::max<std::uint64_t>(originals / (2 + random.below(2)), 1));
  const auto turned = [&](NodeId node) {
    return node >= originals / circle * circle ? node : node / circle * circle + (node + 1) % circle;
  };
  const Direction direction = random.chance(0.6) ? Direction::undirected : Direction::directed;
  const double density = 0.4 + 0.55 * random.unit();
  std::vector<std::vector<int>> linked(originals, std::vector<int>(originals, -1));
  for (NodeId pair = 0; pair < originals * originals; ++pair) {
    const int coin = random.chance(density) ? 1 : 0;
    for (NodeId from = pair / originals, to = pair % originals; linked[from][to] < 0;
         from = turned(from), to = turned(to))
      linked[from][to] = coin;
  }
  std::vector<NodeId> original_of;
  while (original_of.size() < size)
    original_of.push_back(original_of.size() < originals ? original_of.size() : random.below(originals));
  random.shuffle(original_of);
  std::vector<Link> links;
  for (NodeId pair = 0; pair < size * size; ++pair) {
    const NodeId from = original_of[pair / size];
    const NodeId to = original_of[pair % size];
    if (linked[from][to] == 1 && (direction == Direction::directed || linked[to][from] == 1))
      links.push_back({pair / size, pair % size});
  }
  return {size, links, direction};
}

/// Sparser, with some links doubled or tripled. Every third has symmetry, which only some of the repeats
/// keep.
inline Network parallel_network(Random& random, std::size_t least, std::size_t most) {
  const Network simple = (random.chance(0.33) ? symmetric_network : varied_network)(
      random, std::max<std::size_t>(least, 2), most);
  const double repeating = random.chance(0.2) ? 1 : random.unit();
  const double keeping = random.chance(0.5) ? 1 : 0.4 + 0.6 * random.unit();
  const std::uint64_t more = random.chance(0.5) ? 1 : 4;
  std::vector<Link> links;
  for (const Link link : listed_links(simple)) {
    if (random.chance(keeping))
      links.insert(links.end(), random.chance(repeating) ? 2 + random.below(more) : 1, link);
  }
  return {simple.node_count(), links, simple.direction(), {}, Repeats::keep};
}

inline Network clique(std::size_t size) {
  Random random(0);
  return random_network(random, size, 1);
}

inline Network paper_example() {
  std::vector<Link> links = clique(4).links();
  links.insert(links.end(), {{1, 4}, {2, 4}, {3, 4}});
  return {{"A", "B", "C", "D", "E"}, links};
}

inline Network complete_bipartite(NodeId side) {
  std::vector<Link> links;
  links.reserve(side * side);
  for (NodeId pair = 0; pair < side * side; ++pair) links.push_back({pair / side, side + pair % side});
  return {2 * std::size_t{side}, links, Direction::undirected};
}

inline Network ring(NodeId size, NodeId reach, Direction direction = Direction::undirected) {
  std::vector<Link> links;
  links.reserve(size * reach);
  for (NodeId pair = 0; pair < size * reach; ++pair)
    links.push_back({pair / reach, (pair / reach + 1 + pair % reach) % size});
  return {size, links, direction};
}

/// Now and then it lacks a link.
inline Network varied_one_way_ring(Random& random, std::size_t least, std::size_t most) {
  const auto size = static_cast<NodeId>(least + random.below(most - least + 1));
  const auto reach = static_cast<NodeId>(3 + random.below(size / 2 - 2));
  std::vector<Link> links = ring(size, reach, Direction::directed).links();
  std::erase_if(links, [&](Link) { return random.chance(0.02); });
  return {size, links};
}

/// Calls `visit` with every labelled network of this size.
template <class Visit>
void for_each_network(std::size_t size, Direction direction, Visit visit) {
  std::vector<Link> pairs = clique(size).links();
  if (direction == Direction::undirected) std::erase_if(pairs, [](Link link) { return link.from > link.to; });
  for (std::uint32_t chosen = 0; chosen < 1U << pairs.size(); ++chosen) {
    std::vector<Link> links;
    for (std::size_t index = 0; index < pairs.size(); ++index) {
      if ((chosen >> index & 1U) != 0) links.push_back(pairs[index]);
    }
    visit(Network(size, links, direction));
  }
}

/// For failure messages.
inline std::string describe(const Network& network) {
  std::string text = std::to_string(network.node_count()) + " nodes:";
  for (const Link link : network.links())
    text += " " + std::to_string(link.from) + ">" + std::to_string(link.to);
  return text;
}

}  // namespace iabc::testing
