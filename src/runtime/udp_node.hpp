#pragma once

#include <functional>

#include "runtime/node_log.hpp"

namespace iabc::runtime {

/// Plays the configuration's rounds over UDP, from the one now under way, until the last or until SIGINT,
/// SIGTERM or SIGHUP. Reports every event, and returns the last. Throws InputError if the run is over or
/// the socket cannot be opened.
NodeEvent run_udp_node(const Configuration& configuration, double input,
                       const std::function<void(const NodeEvent&)>& report);

}  // namespace iabc::runtime
