// Stays in the convex hull of the honest points, after Vaidya (arXiv:1307.2483). A node's safe region is what
// the hulls of its points share, whichever f are left out. It averages its own point with the region's lowest
// and highest in each coordinate. docs/rules.md says why that agrees.
#include <algorithm>
#include <array>
#include <tuple>

#include "core/threat/requirements.hpp"
#include "simulate/rules/plane.hpp"
#include "simulate/rules/rule.hpp"

namespace iabc::simulation {
namespace {

/// Every one of those hulls is cut out by its bounding box and by lines through two of its points. So the
/// region is the box of the (f + 1)-th values from each end, to the left of each such line that has at most f
/// points to its right. With 3f + 1 points it is not empty, and a line that it does not touch can go.
class SafeRegion {
 public:
  SafeRegion(std::vector<plane::Point> points, std::size_t faults) {
    const std::size_t last = points.size() - 1;
    std::ranges::sort(points, {}, &plane::Point::y);
    const plane::Point bottom = points[faults];
    const plane::Point top = points[last - faults];
    std::ranges::sort(points);
    const plane::Point left = points[faults];
    const plane::Point right = points[last - faults];
    low_ = {left.x, bottom.y};
    high_ = {right.x, top.y};
    borders_ = {upright(left, false), level(bottom, true), upright(right, true), level(top, false)};
    add_borders(points, faults);
  }

  /// The region's first point in this order, by linear programming: a border that cuts off the best point so
  /// far has the new one on it.
  template <class Before>
  plane::Point first(Before before, bool is_lowest) const {
    std::pair<std::size_t, std::size_t> best = is_lowest ? std::pair(0, 1) : std::pair(2, 3);
    const auto cuts_off = [&](std::size_t border) {
      return plane::side(borders_[border], borders_[best.first], borders_[best.second]) < 0;
    };
    for (std::size_t border = 4; border < borders_.size(); ++border) {
      if (!cuts_off(border)) continue;
      const plane::Line& line = borders_[border];
      const int heading = before(line.to, line.from) ? 1 : -1;
      for (std::size_t earlier = 0; earlier < border; ++earlier) {
        if (heading * plane::lean(borders_[earlier], line) < 0 && (best.first != border || cuts_off(earlier)))
          best = {border, earlier};
      }
    }
    const plane::Point point = plane::crossing(borders_[best.first], borders_[best.second]);
    return {std::clamp(point.x, low_.x, high_.x), std::clamp(point.y, low_.y, high_.y)};
  }

 private:
  static plane::Line heading(plane::Point one, plane::Point other, bool rises) {
    return (one < other) == rises ? plane::Line{one, other} : plane::Line{other, one};
  }
  static plane::Line upright(plane::Point point, bool rises) {
    return heading(point, {point.x, point.y == 0 ? 1.0 : 0}, rises);
  }
  static plane::Line level(plane::Point point, bool rises) {
    return heading(point, {point.x == 0 ? 1.0 : 0, point.y}, rises);
  }

  /// The points are sorted.
  void add_borders(const std::vector<plane::Point>& points, std::size_t faults) {
    for (std::size_t second = 1; second < points.size(); ++second) {
      for (std::size_t first = 0; first < second && points[second] != points[second - 1]; ++first) {
        if (first == 0 || points[first] != points[first - 1]) consider(points, first, second, faults);
      }
    }
  }

  void consider(const std::vector<plane::Point>& points, std::size_t first, std::size_t second,
                std::size_t faults) {
    const plane::Line line{points[first], points[second]};
    std::array<std::size_t, 3> by_side{};
    const auto& [right, on, left] = by_side;
    for (std::size_t third = 0; third < points.size(); ++third) {
      const int side = plane::side(line, points[third]);
      ++by_side[side + 1];
      const bool has_earlier_pair = side == 0 && third < second && points[third] != line.from;
      if (has_earlier_pair || std::min(left, right) > faults) return;
    }
    if (right <= faults && right + on > faults) borders_.push_back(line);
    if (left <= faults && left + on > faults) borders_.push_back({line.to, line.from});
  }

  plane::Point low_{};
  plane::Point high_{};
  /// The region lies to the left of each, or on it. The first four are the box.
  std::vector<plane::Line> borders_;
};

void update_in_hull(const Hearing& heard, std::span<double> next) {
  using plane::Point;
  std::ranges::copy(heard.own, next.begin());
  if (heard.senders().size() < 3 * std::uint64_t{heard.faults}) return;
  std::vector<Point> points{{heard.own[0], heard.own[1]}};
  for (std::size_t link = 0; link < heard.senders().size(); ++link)
    points.push_back({heard.from(link)[0], heard.from(link)[1]});
  const SafeRegion region(std::move(points), heard.faults);
  const auto by_y = [](Point one, Point other) {
    return std::tie(one.y, one.x) < std::tie(other.y, other.x);
  };
  const std::array ends{region.first(std::less<>(), true), region.first(std::greater<>(), false),
                        region.first(by_y, true),
                        region.first([&](Point one, Point other) { return by_y(other, one); }, false)};
  for (std::size_t column = 0; column < 2; ++column) {
    std::array<double, 12> room{};
    std::ranges::transform(ends, room.begin(), column == 0 ? &Point::x : &Point::y);
    next[column] = protocol::trim_and_average(Trimming::nothing, heard.own[column], room.data(), ends.size(),
                                              0, room.data() + ends.size());
  }
}

}  // namespace

const RuleEntry rules::hull{.weakness = "the hull rule needs more links than the trimmed rule",
                            .update = update_in_hull,
                            .plane_only = why_hull_is_planar,
                            .steps_per_link = 2000};

}  // namespace iabc::simulation
