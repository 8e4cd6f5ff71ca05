#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/support/deadline.hpp"

namespace iabc {

/// Does the work in a copy of this process, for a library that may crash or hang on bad input. Returns what
/// the work returns, or nothing if it failed, used more than this much processor time, or outlasted the
/// deadline.
std::optional<std::string> in_child_process(const std::function<std::string()>& work, unsigned seconds,
                                            const Deadline& deadline = Deadline());

}  // namespace iabc
