// The commands that a device needs. Both iabc and iabc-node have them.
#pragma once

#include "arguments.hpp"

namespace iabc::cli {

CommandEntry node_command();
CommandEntry status_command();

}  // namespace iabc::cli
