// What a deployment puts on the air, and whether that fits its slots.
#pragma once

#include "deploy/runtime/configuration.hpp"
#include "iabc/deploy.hpp"

namespace iabc::planning {

/// 0 without frames. The network has the links that count. Throws InputError for options that do not fit.
std::uint32_t checked_frame_limit(const Network& network, const DeployOptions& options);

/// The configurations are by node.
Budget budget_of(const Network& network, const std::vector<runtime::Configuration>& configurations,
                 const RadioOptions& radio);

/// Throws InputError, with a slot that would do, if the busiest neighbourhood needs more than this one.
void require_airtime(const Network& network, const Budget& budget, const runtime::Timetable& timetable,
                     const DeployOptions& options);

}  // namespace iabc::planning
