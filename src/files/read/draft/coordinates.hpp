// Coordinates that no header names.
#pragma once

#include <array>
#include <span>

#include "files/read/draft/choice.hpp"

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
  bool is_scaled_latitude(std::size_t axis) const;
  bool fits_latitude(std::size_t axis) const;

  std::vector<Point> points_;
  std::size_t dimensions_ = 0;
};

/// Fails if --coordinates says that columns headed as degrees are lengths.
void refuse_degrees_as_lengths(const Draft& draft);
void warn_of_lengths_like_degrees(Draft& draft);
void assume_coordinates(Draft& draft, CoordinateColumns columns, std::size_t dimensions);

inline constexpr std::string_view bare_degrees_cause =
    "no header names the coordinates, and they look like degrees";
inline std::string missing_radius_cause() {
  return "the file lists positions; say with " + option::radius() + " how far a link reaches";
}

}  // namespace iabc::reading
