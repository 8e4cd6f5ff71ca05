#pragma once

#include <cmath>
#include <vector>

#include "iabc/network.hpp"

namespace iabc {

inline bool is_known(const Position& position) { return !std::isnan(position.x); }
/// Whether every node has a position.
bool is_complete(const Placement& placement);

double distance(const Placement& placement, NodeId first, NodeId second);

/// Each pair of placed nodes at most `radius` apart, once. Decimal coordinates that are exactly
/// `radius` apart count, whichever way they were rounded.
std::vector<Link> pairs_within(const Placement& placement, double radius);

}  // namespace iabc
