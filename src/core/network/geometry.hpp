#pragma once

#include <cmath>
#include <vector>

#include "iabc/network.hpp"

namespace iabc {

/// Whether every node has a position.
bool is_complete(const Placement& placement);

double distance(const Placement& placement, NodeId first, NodeId second);

}  // namespace iabc
