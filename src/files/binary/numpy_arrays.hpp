// NumPy's .npy and .npz. Errors name no file.
#pragma once

#include <string_view>

#include "files/binary/array.hpp"

namespace iabc {

inline bool is_npy(std::string_view head) { return head.starts_with("\x93NUMPY"); }
Array parse_npy(std::string_view bytes);
/// The parts of a sparse matrix, as SciPy saves it, come back as one array without a name.
std::vector<Array> parse_npz(std::string_view bytes);

}  // namespace iabc
