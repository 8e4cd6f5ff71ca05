#include "check/methods/symmetry.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "check/methods/automorphisms.hpp"

namespace iabc::solver {
namespace {

/// A ring has two for each node, and a square torus eight.
constexpr std::size_t most_maps_per_node = 8;
constexpr std::size_t most_mapped_nodes = 4'000'000;

/// Twins have the same senders and receivers, either counting themselves or not, and are trusted alike.
void find_twins(const Graph& graph, Symmetry& symmetry) {
  for (const bool linked : {false, true}) {
    std::map<std::vector<NodeId>, std::vector<NodeId>> classes;
    for (NodeId node = 0; node < graph.size(); ++node) {
      std::vector<NodeId> key{static_cast<NodeId>(graph.degree(node)), graph.trust().has(node) ? 1U : 0U};
      for (const auto neighbours : {graph.senders(node), graph.receivers(node)}) {
        const auto begin = key.insert(key.end(), neighbours.begin(), neighbours.end());
        if (linked) key.insert(std::lower_bound(begin, key.end(), node), node);
      }
      classes[std::move(key)].push_back(node);
    }
    for (auto& [key, nodes] : classes) {
      if (nodes.size() < 2) continue;
      symmetry.twins_of.resize(graph.size(), Symmetry::no_twins);
      for (const NodeId node : nodes)
        symmetry.twins_of[node] = static_cast<std::uint32_t>(symmetry.twins.size());
      symmetry.twins.push_back(std::move(nodes));
    }
  }
}

/// These leave only the maps that keep the trusted nodes, and the order of the twins in each class.
std::vector<std::uint32_t> colours_of(const Graph& graph, const Symmetry& symmetry) {
  std::vector<std::uint32_t> places(graph.size());
  for (const std::vector<NodeId>& twins : symmetry.twins) {
    for (std::uint32_t place = 0; place < twins.size(); ++place) places[twins[place]] = place;
  }
  for (NodeId node = 0; node < graph.size(); ++node)
    places[node] = 2 * places[node] + (graph.trust().has(node) ? 1 : 0);
  return places;
}

std::vector<NodeId> join_orbits(NodeId size, const std::vector<Permutation>& generators,
                                const Symmetry& symmetry) {
  std::vector<NodeId> lowest(size);
  std::iota(lowest.begin(), lowest.end(), 0);
  const auto find = [&](NodeId node) {
    while (lowest[node] != node) node = lowest[node] = lowest[lowest[node]];
    return node;
  };
  const auto unite = [&](NodeId a, NodeId b) {
    const NodeId first = find(a);
    const NodeId second = find(b);
    lowest[std::max(first, second)] = std::min(first, second);
  };
  for (const Permutation& generator : generators) {
    for (NodeId node = 0; node < size; ++node) unite(node, generator[node]);
  }
  for (const std::vector<NodeId>& twins : symmetry.twins) {
    for (const NodeId node : twins) unite(node, twins[0]);
  }
  for (NodeId node = 0; node < size; ++node) lowest[node] = find(node);
  return lowest;
}

std::vector<Permutation> products(NodeId size, const std::vector<Permutation>& generators) {
  const std::size_t most = std::min(most_maps_per_node * size, most_mapped_nodes / size);
  std::vector<Permutation> maps{Permutation(size)};
  std::iota(maps[0].begin(), maps[0].end(), 0);
  std::set<Permutation> known{maps[0]};
  for (std::size_t next = 0; next < maps.size(); ++next) {
    for (const Permutation& generator : generators) {
      if (maps.size() >= most) return maps;
      Permutation product = maps[next];
      for (NodeId& node : product) node = generator[node];
      if (known.insert(product).second) maps.push_back(std::move(product));
    }
  }
  return maps;
}

}  // namespace

// On a regular network, nauty tries each node in turn before it finds that none can be moved.
std::uint64_t symmetry_cost(const Graph& graph) {
  return graph.network().link_count() * (20 + graph.size() / 8);
}

Symmetry find_symmetry(const Graph& graph, const Deadline& deadline) {
  Symmetry symmetry;
  find_twins(graph, symmetry);
  const std::vector<Permutation>& generators = symmetry.generators =
      find_automorphisms(graph.network(), colours_of(graph, symmetry), deadline);
  if (!generators.empty()) symmetry.maps = products(graph.size(), generators);
  if (!generators.empty() || !symmetry.twins.empty())
    symmetry.orbits = join_orbits(graph.size(), generators, symmetry);
  return symmetry;
}

}  // namespace iabc::solver
