#pragma once

#include "iabc/read.hpp"

namespace iabc::reading {

enum class Wanted { network, snapshots };

/// With `sheet` as the first of `sheets`, and likewise `variable`. Throws InputError for values or
/// combinations that make no sense with any file.
ReadOptions prepared(ReadOptions options, Wanted wanted = Wanted::network);
/// As --delimiter takes it.
std::string_view delimiter_name(char delimiter);

}  // namespace iabc::reading
