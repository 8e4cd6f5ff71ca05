#include "show/report/labels.hpp"

#include <algorithm>
#include <cmath>

namespace iabc::report {

bool LabelPlacer::Box::meets(const Box& other) const {
  return std::abs(centre.x - other.centre.x) < reach.x + other.reach.x &&
         std::abs(centre.y - other.centre.y) < reach.y + other.reach.y;
}

LabelPlacer::LabelPlacer(const Sketch& sketch, double font_size)
    : height_(sketch.height), font_size_(font_size) {
  for (const Point point : sketch.points)
    nodes_.push_back({point, {sketch.node_radius(), sketch.node_radius()}});
}

std::optional<Point> LabelPlacer::place(std::string_view text, Point node, double radius, bool must_show) {
  // The font is the viewer's, so its widths can only be estimated.
  const Point reach{0.33 * font_size_ * static_cast<double>(text.size()), 0.55 * font_size_};
  for (const bool may_cover_nodes : {false, must_show}) {
    for (const Point side : {Point{0, -1},
                             {1, 0},
                             {-1, 0},
                             {0, 1},
                             {0.85, -0.85},
                             {-0.85, -0.85},
                             {0.85, 0.85},
                             {-0.85, 0.85}}) {
      const Box box{{node.x + side.x * (radius + reach.x + 2), node.y + side.y * (radius + reach.y + 1)},
                    reach};
      const auto meets = [&](const Box& other) { return box.meets(other); };
      const bool is_inside = std::abs(box.centre.x - drawing_width / 2) + reach.x <= drawing_width / 2 &&
                             std::abs(box.centre.y - height_ / 2) + reach.y <= height_ / 2;
      if (!is_inside || std::ranges::any_of(labels_, meets) ||
          (!may_cover_nodes && std::ranges::any_of(nodes_, meets)))
        continue;
      labels_.push_back(box);
      return box.centre;
    }
  }
  return std::nullopt;
}

}  // namespace iabc::report
