// Coordinates that no header names.
#pragma once

#include <array>
#include <span>

#include "read/choice.hpp"

namespace iabc::reading {

/// Gathers rows of two or three numbers, and then decides what they are.
class BareCoordinates {
 public:
  void add(NodeId node, std::size_t line, std::span<const double> values);
  /// Places the nodes. Asks if they look like degrees and no option says; `fill` reads them again, for the
  /// counts.
  void finish(Draft& draft, const std::function<void(Draft&)>& fill) const;

  /// A small patch of the globe, far from where both are 0. Metres start from a corner of the site.
  bool look_like_degrees() const;

 private:
  struct Point {
    NodeId node;
    std::size_t line;
    std::array<double, 3> values;
  };
  bool fits_latitude(std::size_t axis) const;

  std::vector<Point> points_;
  std::size_t dimensions_ = 0;
};

}  // namespace iabc::reading
