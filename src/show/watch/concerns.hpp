#pragma once

#include "iabc/watch.hpp"

namespace iabc::watching {

/// Sentences on what needs attention, the gravest first. They hold names as they are, not yet escaped.
std::vector<std::string> concerns_in(const FleetView& view, const WatchedPeriod& period);

}  // namespace iabc::watching
