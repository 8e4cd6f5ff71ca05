#pragma once

#include "show/report/sketch.hpp"

namespace iabc::report {

/// Moves linked points close to each other, with Graphviz. Leaves them if that has no layout plug-in.
void place_by_links(std::span<const Link> links, std::span<Point> points);

}  // namespace iabc::report
