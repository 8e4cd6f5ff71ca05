#include "files/read/collections/node_tables.hpp"

#include <fmt/format.h>

#include "core/support/words.hpp"
#include "files/read/tables/position_cells.hpp"

namespace iabc::reading {
namespace {

bool is_node_in(const std::string& cell) {
  return !cell.empty() && !is_total_word(cell) && !is_missing_name(cell);
}

}  // namespace

NodeTable::NodeTable(const NamedTable& table, const Draft& draft)
    : name_(table.name), cells_(cells_of(table)) {
  for (std::size_t column = 0; column < cells_.header.size(); ++column) {
    NameTable names;
    std::size_t linked = 0;
    std::size_t rows = 0;
    for (const Cells::Line& row : cells_.rows) {
      if (!is_node_in(row.cells[column])) continue;
      if (names.add(row.cells[column]) == rows++ && draft.find(row.cells[column])) ++linked;
    }
    // Rows that are only numbered fit by chance, so a column with a header wins a tie.
    const bool is_better =
        linked > linked_ || (linked == linked_ && column_ && is_index_header(cells_.header[*column_]) &&
                             rows - linked < unlinked_);
    if (names.size() < rows || 2 * linked <= draft.node_count() || !is_better) continue;
    column_ = column;
    linked_ = linked;
    unlinked_ = rows - linked;
  }
}

void NodeTable::add_to(Draft& draft, bool with_positions) const {
  if (!column_) return;
  if (linked_ < draft.node_count())
    draft.warn(fmt::format("the links name {} that {} does not list",
                           counted(draft.node_count() - linked_, "node"), quote(name_)));
  if (unlinked_ > 0)
    draft.warn(fmt::format("{} lists {} with no link", quote(name_), counted(unlinked_, "node")));
  for (const Cells::Line& row : cells_.rows) {
    if (!is_node_in(row.cells[*column_])) continue;
    const NodeId node = draft.node(row.cells[*column_]);
    PositionFields fields;
    for (std::size_t column = 0; with_positions && column < row.cells.size(); ++column) {
      fields.offer(cells_.header[column], row.cells[column]);
      std::size_t axis = 0;
      for (const std::string_view number : names_position(cells_.header[column])
                                               ? coordinates_in_cell(row.cells[column])
                                               : std::vector<std::string_view>())
        fields.offer(std::string_view("xyz").substr(axis++, 1), number);
    }
    draft.place(node, fields);
  }
}

}  // namespace iabc::reading
