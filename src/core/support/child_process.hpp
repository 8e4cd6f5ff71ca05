#pragma once

#include <functional>
#include <optional>
#include <string>

namespace iabc {

/// Does the work in a copy of this process, for a library that may crash or hang on bad input. Returns what
/// the work returns, or nothing if it failed or used more than this much processor time.
std::optional<std::string> in_child_process(const std::function<std::string()>& work, unsigned seconds);

}  // namespace iabc
