#include "show/report/sketch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "core/network/geometry.hpp"
#include "core/support/random.hpp"
#include "core/support/words.hpp"
#include "show/report/layout.hpp"

namespace iabc::report {
namespace {

/// More nodes than this are too close for all to be seen without zooming.
constexpr std::size_t most_spread_nodes = 300;

std::vector<NodeId> nodes_to_draw(const Network& network, const std::vector<NodeId>& focus,
                                  std::size_t most) {
  std::vector<NodeId> nodes;
  std::vector<bool> taken(network.node_count());
  const auto take = [&](NodeId node) {
    if (!taken[node] && nodes.size() < most) nodes.push_back(node);
    taken[node] = true;
  };
  std::ranges::for_each(focus, take);
  NodeId fresh = 0;
  for (std::size_t next = 0; nodes.size() < std::min(most, network.node_count()); ++next) {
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
  const double squeeze =
      placement.coordinates == Coordinates::globe ? std::cos(centre.y * std::numbers::pi / 180) : 1;
  for (Point& point : sketch.points) point.x *= squeeze;
  sketch.projection = {{squeeze, 1}, {}};
  return known.size() - placed;
}

bool lay_out(Sketch& sketch, const Deadline& deadline, bool is_hurried) {
  const std::size_t size = sketch.nodes.size();
  // A circle stands in if Graphviz's layout plug-in is not installed.
  for (std::size_t place = 0; place < size; ++place) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(place) / static_cast<double>(size);
    sketch.points.push_back({std::cos(angle), std::sin(angle)});
  }
  // Graphviz takes longest to pack many separate parts.
  if (is_hurried && sketch.links.size() < size / 2) return true;
  return place_by_links(sketch.links, sketch.points, deadline);
}

void fit_to_page(Sketch& sketch) {
  constexpr double margin = 44;
  const auto [left, right] = std::ranges::minmax(sketch.points, {}, &Point::x);
  const auto [bottom, top] = std::ranges::minmax(sketch.points, {}, &Point::y);
  const double extent =
      std::max({right.x - left.x, (top.y - bottom.y) * (sketch.nodes.size() < 12 ? 2.0 : 1.3), 1e-300});
  const double scale = (drawing_width - 2 * margin) / extent;
  const double indent = (drawing_width - (right.x - left.x) * scale) / 2;
  if (sketch.projection)
    sketch.projection = {{sketch.projection->scale.x * scale, -scale},
                         {indent - left.x * scale, margin * 0.75 + top.y * scale}};
  for (Point& point : sketch.points)
    point = {indent + (point.x - left.x) * scale, margin * 0.75 + (top.y - point.y) * scale};
  sketch.height = 1.5 * margin + (top.y - bottom.y) * scale;
}

/// Whether any node had to move.
bool push_apart(Sketch& sketch) {
  const double gap = 2.9 * sketch.node_radius();
  bool has_moved = false;
  for (std::size_t first = 0; first < sketch.points.size(); ++first) {
    for (std::size_t second = 0; second < first; ++second) {
      Point& one = sketch.points[first];
      Point& other = sketch.points[second];
      const double apart = std::hypot(one.x - other.x, one.y - other.y);
      if (!(apart < 0.98 * gap)) continue;
      const double angle =
          apart > 1e-3 ? std::atan2(one.y - other.y, one.x - other.x) : static_cast<double>(first);
      const Point push{std::cos(angle) * (gap - apart) / 2, std::sin(angle) * (gap - apart) / 2};
      one = {one.x + push.x, one.y + push.y};
      other = {other.x - push.x, other.y - push.y};
      has_moved = true;
    }
  }
  return has_moved;
}

/// Puts nodes that share a place on a small spiral, where zooming in parts them.
bool part_twins(Sketch& sketch) {
  std::map<std::pair<long, long>, int> crowds;
  for (Point& point : sketch.points) {
    const int earlier = crowds[{std::lround(10 * point.x), std::lround(10 * point.y)}]++;
    point = {point.x + 0.5 * std::sqrt(earlier) * std::cos(2.4 * earlier),
             point.y + 0.5 * std::sqrt(earlier) * std::sin(2.4 * earlier)};
  }
  return crowds.size() < sketch.points.size();
}

/// Whether any node had to move.
bool spread_out(Sketch& sketch) {
  if (sketch.points.size() > most_spread_nodes) return part_twins(sketch);
  int passes = 0;
  while (passes < 200 && push_apart(sketch)) ++passes;
  const double margin = 2.5 * sketch.node_radius();
  const double overhang = std::max(margin - std::ranges::min(sketch.points, {}, &Point::y).y, 0.0);
  for (Point& point : sketch.points) {
    point = {std::clamp(point.x, margin, drawing_width - margin), point.y + overhang};
    sketch.height = std::max(sketch.height, point.y + margin);
  }
  return passes > 0;
}

}  // namespace

double Sketch::node_radius() const {
  return std::clamp(42 / std::sqrt(static_cast<double>(nodes.size())), 1.5, 9.0);
}

std::vector<Link> Sketch::places_of(const std::vector<Link>& network_links) const {
  std::vector<Link> places;
  for (const Link link : network_links) {
    const auto from = place_of(link.from);
    const auto to = place_of(link.to);
    if (from && to && places.size() < most_drawn_links) places.push_back({*from, *to});
  }
  return places;
}

std::vector<Link> Sketch::links_in(const Network& network, std::size_t most) const {
  std::vector<Link> places;
  for (NodeId place = 0; place < nodes.size(); ++place) {
    for (const NodeId sender : network.simple().senders(nodes[place])) {
      const auto from = place_of(sender);
      if (from && (sender < nodes[place] || !network.has_link({nodes[place], sender})))
        places.push_back({*from, place});
    }
  }
  if (places.size() > most) Random(1).shuffle(places);
  places.resize(std::min(places.size(), most));
  return places;
}

std::optional<NodeId> Sketch::place_of(NodeId node) const {
  const auto found = std::ranges::lower_bound(nodes, node);
  return found != nodes.end() && *found == node ? std::optional(static_cast<NodeId>(found - nodes.begin()))
                                                : std::nullopt;
}

Sketch sketch_network(const Network& network, const std::vector<NodeId>& focus, const Deadline& deadline,
                      std::size_t most_nodes) {
  Sketch sketch;
  sketch.nodes = nodes_to_draw(network, focus, most_nodes);
  sketch.links = sketch.links_in(network, most_drawn_links + 1);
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
    if (!lay_out(sketch, deadline, most_nodes < most_drawn_nodes))
      return sketch_network(network, focus, deadline, quickly_placed_nodes);
    sketch.caption = "The file gives no coordinates, so the nodes are laid out by their links.";
  }
  fit_to_page(sketch);
  if (spread_out(sketch) && sketch.projection)
    sketch.caption += " Some are moved a little, so that none hides another.";
  if (sketch.nodes.size() < network.node_count())
    sketch.caption += fmt::format(" Only {} of {} are shown, around the marked ones.",
                                  grouped_digits(sketch.nodes.size()), counted(network.node_count(), "node"));
  if (sketch.links.size() > most_drawn_links) sketch.caption += " Only a sample of the links is shown.";
  return sketch;
}

}  // namespace iabc::report
