// graph6, sparse6 and digraph6: one network a line, as nauty writes them.
#pragma once

#include <optional>

#include "iabc/read.hpp"

namespace iabc::reading {

/// Whether the bytes start with a well-formed line of one of the three.
bool looks_like_graph6(std::string_view bytes);

/// Throws an InputError without a location.
LoadedNetwork parse_graph6(std::string_view line, const ReadOptions& options);

}  // namespace iabc::reading
