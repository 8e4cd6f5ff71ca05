// MATLAB's .mat, in versions 4, 5 to 7, and 7.3. Errors name no file.
#pragma once

#include <string_view>

#include "files/binary/mat_framing.hpp"

namespace iabc {

/// The fields of a structure are named as in "mpc.branch".
std::vector<Array> parse_mat(std::string_view bytes);

}  // namespace iabc
