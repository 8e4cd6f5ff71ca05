#pragma once

#include "iabc/read.hpp"

namespace iabc::reading {

enum class Wanted { network, snapshots };

/// Throws InputError for values or combinations that make no sense with any file.
void validate(const ReadOptions& options, Wanted wanted = Wanted::network);
/// As --delimiter takes it.
std::string_view delimiter_name(char delimiter);

}  // namespace iabc::reading
