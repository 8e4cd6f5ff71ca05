#pragma once

#include "show/report/sketch.hpp"

namespace iabc::report {

/// Finds each name a place beside its node where it covers no node and no other name.
class LabelPlacer {
 public:
  LabelPlacer(const Sketch& sketch, double font_size);

  /// The middle of the text. A label that `must_show` may cover nodes.
  std::optional<Point> place(std::string_view text, Point node, double radius, bool must_show);

 private:
  struct Box {
    Point centre;
    /// Half its width and height.
    Point reach;

    bool meets(const Box& other) const;
  };

  double height_;
  double font_size_;
  std::vector<Box> nodes_;
  std::vector<Box> labels_;
};

}  // namespace iabc::report
