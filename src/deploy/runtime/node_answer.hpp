// What a real node's results and status say, in words.
#pragma once

#include "iabc/node.hpp"

namespace iabc::runtime {

/// "21.5 settled fresh", for programs to split at the spaces.
std::string result_line(const NodeResult& result);
/// Of a result that is not settled.
std::string why_unsettled(const NodeResult& result);
/// "1 sender was excused ('B2')"; empty if none was.
std::string excuse_text(const NodeResult& result);

}  // namespace iabc::runtime
