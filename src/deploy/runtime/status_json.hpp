// A node's status as it crosses the local socket, and as `iabc status --json` prints it.
#pragma once

#include "iabc/node.hpp"

namespace iabc::runtime {

std::string to_json_line(const NodeStatus& status);
/// As `last_result` in a status.
std::string to_json(const NodeResult& result);
/// Throws InputError.
NodeStatus parse_status(std::string_view line);

}  // namespace iabc::runtime
