#pragma once

#include "show/report/story.hpp"

namespace iabc::report {

/// Its first rows, and a link that saves it as CSV. `detail` is as for `MapData`.
std::string table_html(const Table& table, double detail);

}  // namespace iabc::report
