// Records that each list the neighbours of one node, as the routers of a mesh report them.
#pragma once

#include "files/read/collections/records.hpp"

namespace iabc::reading {

/// Whether it has a list under a key such as "neighbors" or "peers", at any depth.
bool has_neighbour_list(const Value& record);

/// A row for each neighbour. Nothing unless it shows which fields name the node and its neighbours. A record
/// under a key may be the list itself.
std::optional<NamedTable> neighbour_table(const std::vector<Record>& records, const std::string& name,
                                          const LineIndex& lines, const std::string& file);

}  // namespace iabc::reading
