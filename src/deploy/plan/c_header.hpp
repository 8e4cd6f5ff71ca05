// A node's configuration as C99, for iabc/iabc.h.
#pragma once

#include "deploy/runtime/configuration.hpp"

namespace iabc::planning {

/// The node must broadcast.
std::string to_c_header(const runtime::Configuration& configuration);

}  // namespace iabc::planning
