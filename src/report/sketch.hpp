// The part of a network that gets drawn, and where.
#pragma once

#include <string>

#include "iabc/condition.hpp"

namespace iabc::report {

inline constexpr double drawing_width = 640;

struct Point {
  double x = 0;
  double y = 0;
};

struct Sketch {
  /// Sorted. A large network is cut down to the neighbourhood of the witness.
  std::vector<NodeId> nodes;
  std::vector<Point> points;
  /// Between places in `nodes`; a two-way pair appears once.
  std::vector<Link> links;
  double height = 0;
  /// How it was placed, and what was left out.
  std::string caption;

  std::optional<NodeId> place_of(NodeId node) const;
};

Sketch sketch_network(const Network& network, const std::optional<Witness>& witness);

}  // namespace iabc::report
