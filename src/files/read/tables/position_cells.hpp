// A position in one cell, such as "(0.5, 2)" or "POINT (8.2 47.1)".
#pragma once

#include "files/text/table.hpp"
#include "iabc/read.hpp"

namespace iabc::reading {

/// Such as pos, location or coordinates.
bool names_position(std::string_view header);
/// Its two or three numbers; none if it holds anything else.
std::vector<std::string_view> coordinates_in_cell(std::string_view cell);
/// If the table has a column of them and lists no links, gives each coordinate a column and a header of its
/// own.
void spread_position_cells(Table& table, const ReadOptions& options);

}  // namespace iabc::reading
