#pragma once

#include "files/read/draft/timed_rows.hpp"
#include "iabc/snapshots.hpp"

namespace iabc::reading {

/// From what a reader found. Checks all the snapshots, so that none of them can fail later.
Snapshots make_snapshots(LoadedNetwork nodes, std::shared_ptr<TimedRows> timed, ReadOptions options);

}  // namespace iabc::reading
