// The part of a network that gets drawn, and where.
#pragma once

#include <string>

#include "core/support/deadline.hpp"
#include "iabc/condition.hpp"

namespace iabc::report {

inline constexpr double drawing_width = 640;
inline constexpr std::size_t most_drawn_nodes = 6000;
/// So many are drawn if there is no time to lay out more.
inline constexpr std::size_t quickly_placed_nodes = 400;
inline constexpr std::size_t most_drawn_links = 15'000;

struct Point {
  double x = 0;
  double y = 0;
};

struct Sketch {
  /// Sorted. A large network is cut down to the neighbourhood of the nodes that matter.
  std::vector<NodeId> nodes;
  std::vector<Point> points;
  /// Between places in `nodes`; a two-way pair appears once.
  std::vector<Link> links;
  double height = 0;
  /// How it was placed, and what was left out.
  std::string caption;

  /// From a position to the page, if the nodes are at their coordinates.
  struct Projection {
    Point scale{1, 1};
    Point shift;

    Point operator()(Point point) const { return {point.x * scale.x + shift.x, point.y * scale.y + shift.y}; }
  };
  std::optional<Projection> projection;

  std::optional<NodeId> place_of(NodeId node) const;
  double node_radius() const;
  /// Those between drawn nodes, as places.
  std::vector<Link> places_of(const std::vector<Link>& network_links) const;
  /// As `links`, for any network with these nodes. A sample, if there are more than `most`.
  std::vector<Link> links_in(const Network& network, std::size_t most) const;
};

/// The nodes of `focus` are drawn if they fit, the first ones first.
Sketch sketch_network(const Network& network, const std::vector<NodeId>& focus,
                      const Deadline& deadline = Deadline(), std::size_t most_nodes = most_drawn_nodes);

}  // namespace iabc::report
