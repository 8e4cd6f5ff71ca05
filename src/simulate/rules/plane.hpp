// Exact predicates on points of the plane. Doubles answer where their error bound allows, and whole numbers
// of any length answer the rest.
#pragma once

#include <cmath>
#include <compare>
#include <limits>

namespace iabc::simulation::plane {

/// Finite.
struct Point {
  double x;
  double y;
  auto operator<=>(const Point&) const = default;
};

/// Through two different points, from the first towards the second.
struct Line {
  Point from;
  Point to;
};

/// 1 if the second line heads to the left of the first, -1 if to the right, and 0 if they are parallel.
int exact_lean(const Line& first, const Line& second);

inline int lean(const Line& first, const Line& second) {
  const double one = (first.to.x - first.from.x) * (second.to.y - second.from.y);
  const double other = (first.to.y - first.from.y) * (second.to.x - second.from.x);
  const double doubt = 0x1p-51 * (std::abs(one) + std::abs(other)) + std::numeric_limits<double>::min();
  if (std::abs(one - other) > doubt) return one > other ? 1 : -1;
  return exact_lean(first, second);
}

/// 1 if the point lies to the left of the line, -1 if to the right, and 0 if on it.
inline int side(const Line& line, Point point) {
  return point == line.from || point == line.to ? 0 : lean(line, {line.from, point});
}

/// The same for the point where two lines cross, which must not be parallel.
int side(const Line& line, const Line& first, const Line& second);
/// That point, to within two units in the last place.
Point crossing(const Line& first, const Line& second);

}  // namespace iabc::simulation::plane
