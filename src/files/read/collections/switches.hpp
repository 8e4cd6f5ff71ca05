// pandapower switches a line off from other tables, by a switch at its end or by its bus.
#pragma once

#include "files/read/collections/named_table.hpp"

namespace iabc::reading {

/// Rewrites such tables, so that each row is a link between two buses and says itself whether it is in
/// service.
void apply_switches(std::vector<NamedTable>& tables);

}  // namespace iabc::reading
