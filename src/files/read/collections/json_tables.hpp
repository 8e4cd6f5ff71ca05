// The tables in a JSON document, in whichever of the usual shapes, and at any depth.
#pragma once

#include "files/read/collections/named_table.hpp"
#include "files/text/value.hpp"

namespace iabc::reading {

/// Each is named by the keys that lead to it, with points between them.
std::vector<NamedTable> tables_in(const Value& document, const Text& text);

}  // namespace iabc::reading
