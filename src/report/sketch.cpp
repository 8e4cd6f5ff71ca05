#include "report/sketch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "network/geometry.hpp"
#include "report/layout.hpp"
#include "support/random.hpp"
#include "support/words.hpp"

namespace iabc::report {
namespace {

constexpr std::size_t most_drawn_nodes = 2000;
constexpr std::size_t most_drawn_links = 15'000;

std::vector<NodeId> nodes_to_draw(const Network& network, const std::optional<Witness>& witness) {
  std::vector<NodeId> nodes;
  std::vector<bool> taken(network.node_count());
  const auto take = [&](NodeId node) {
    if (!taken[node] && nodes.size() < most_drawn_nodes) nodes.push_back(node);
    taken[node] = true;
  };
  if (witness) {
    for (const Link link : witness->faulty_links) take(link.to);
    for (const NodeId node : witness->lost_nodes) take(node);
    for (const NodeId node : witness->faulty_nodes) take(node);
    take(witness->left[0]);
    take(witness->right[0]);
  }
  NodeId fresh = 0;
  for (std::size_t next = 0; nodes.size() < std::min(most_drawn_nodes, network.node_count()); ++next) {
    while (next == nodes.size()) take(fresh++);
    for (const NodeId sender : network.senders(nodes[next])) take(sender);
  }
  std::ranges::sort(nodes);
  return nodes;
}

/// Nodes without a position settle among their neighbours. Returns how many there were.
std::size_t place_at_coordinates(const Placement& placement, Sketch& sketch) {
  std::vector<bool> known;
  Point centre;
  for (const NodeId node : sketch.nodes) {
    const Position& position = placement.positions[node];
    known.push_back(is_known(position));
    sketch.points.push_back(known.back() ? Point{position.x, position.y} : Point{});
    centre = {centre.x + sketch.points.back().x, centre.y + sketch.points.back().y};
  }
  const auto placed = static_cast<std::size_t>(std::count(known.begin(), known.end(), true));
  centre = {centre.x / static_cast<double>(placed), centre.y / static_cast<double>(placed)};
  for (std::size_t place = 0; place < known.size(); ++place)
    sketch.points[place] = known[place] ? sketch.points[place] : centre;
  for (int pass = 0; pass < 60; ++pass) {
    for (const Link link : sketch.links) {
      for (const auto& [moved, anchor] : {std::pair(link.from, link.to), {link.to, link.from}}) {
        Point& point = sketch.points[moved];
        if (!known[moved])
          point = {0.8 * point.x + 0.2 * sketch.points[anchor].x,
                   0.8 * point.y + 0.2 * sketch.points[anchor].y};
      }
    }
  }
  if (placement.coordinates == Coordinates::globe) {
    for (Point& point : sketch.points) point.x *= std::cos(centre.y * std::numbers::pi / 180);
  }
  return known.size() - placed;
}

void lay_out(Sketch& sketch) {
  const std::size_t size = sketch.nodes.size();
  // A circle stands in if Graphviz's layout plug-in is not installed.
  for (std::size_t place = 0; place < size; ++place) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(place) / static_cast<double>(size);
    sketch.points.push_back({std::cos(angle), std::sin(angle)});
  }
  place_by_links(sketch.links, sketch.points);
}

void fit_to_page(Sketch& sketch) {
  constexpr double margin = 44;
  const auto [left, right] = std::ranges::minmax(sketch.points, {}, &Point::x);
  const auto [bottom, top] = std::ranges::minmax(sketch.points, {}, &Point::y);
  const double extent =
      std::max({right.x - left.x, (top.y - bottom.y) * (sketch.nodes.size() < 12 ? 2.0 : 1.3), 1e-300});
  const double scale = (drawing_width - 2 * margin) / extent;
  const double indent = (drawing_width - (right.x - left.x) * scale) / 2;
  for (Point& point : sketch.points)
    point = {indent + (point.x - left.x) * scale, margin * 0.75 + (top.y - point.y) * scale};
  sketch.height = 1.5 * margin + (top.y - bottom.y) * scale;
}

}  // namespace

std::optional<NodeId> Sketch::place_of(NodeId node) const {
  const auto found = std::ranges::lower_bound(nodes, node);
  return found != nodes.end() && *found == node ? std::optional(static_cast<NodeId>(found - nodes.begin()))
                                                : std::nullopt;
}

Sketch sketch_network(const Network& network, const std::optional<Witness>& witness) {
  Sketch sketch;
  sketch.nodes = nodes_to_draw(network, witness);
  for (NodeId place = 0; place < sketch.nodes.size(); ++place) {
    const NodeId node = sketch.nodes[place];
    for (const NodeId sender : network.simple().senders(node)) {
      const auto from = sketch.place_of(sender);
      if (from && (sender < node || !network.has_link({node, sender})))
        sketch.links.push_back({*from, place});
    }
  }
  const bool thinned = sketch.links.size() > most_drawn_links;
  if (thinned) {
    Random(1).shuffle(sketch.links);
    sketch.links.resize(most_drawn_links);
  }
  const Placement& placement = network.placement();
  const auto is_placed = [&](NodeId node) {
    return placement.coordinates != Coordinates::none && is_known(placement.positions[node]);
  };
  if (2 * static_cast<std::size_t>(std::ranges::count_if(sketch.nodes, is_placed)) > sketch.nodes.size()) {
    const std::size_t unplaced = place_at_coordinates(placement, sketch);
    sketch.caption =
        unplaced == 0
            ? "Nodes are at their coordinates."
            : fmt::format(
                  "Nodes are at their coordinates, except for {} without any, placed among their neighbours.",
                  grouped_digits(unplaced));
  } else {
    lay_out(sketch);
    sketch.caption = "The file gives no coordinates, so the nodes are laid out by their links.";
  }
  if (sketch.nodes.size() < network.node_count())
    sketch.caption += fmt::format(" Only {} of {} are shown, around the split.",
                                  grouped_digits(sketch.nodes.size()), counted(network.node_count(), "node"));
  if (thinned) sketch.caption += " Only a sample of the links is shown.";
  fit_to_page(sketch);
  return sketch;
}

}  // namespace iabc::report
