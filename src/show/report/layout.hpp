#pragma once

#include "show/report/sketch.hpp"

namespace iabc::report {

/// Moves linked points close to each other, with Graphviz. Leaves them if that has no layout plug-in.
/// False if there are more than `quickly_placed_nodes`, and the deadline passed.
bool place_by_links(std::span<const Link> links, std::span<Point> points, const Deadline& deadline);

}  // namespace iabc::report
