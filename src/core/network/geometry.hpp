#pragma once

#include <cmath>
#include <vector>

#include "core/support/watch.hpp"
#include "iabc/network.hpp"

namespace iabc {

/// Whether every node has a position.
bool is_complete(const Placement& placement);

/// Throws OutOfTime.
std::vector<Link> pairs_within(const Placement& placement, double radius, Watch watch);

double distance(const Placement& placement, NodeId first, NodeId second);

}  // namespace iabc
