// A table of nodes beside the tables of links. It shows the nodes that have no link.
#pragma once

#include "files/read/collections/named_table.hpp"

namespace iabc::reading {

class NodeTable {
 public:
  /// Finds the column that names the nodes which the draft has so far.
  NodeTable(const NamedTable& table, const Draft& draft);

  /// 0 unless the table is about the draft's nodes.
  std::size_t count_unlinked() const { return unlinked_; }
  /// `with_positions` places the nodes too, if the table says where they are.
  void add_to(Draft& draft, bool with_positions) const;

 private:
  std::string name_;
  Cells cells_;
  std::optional<std::size_t> column_;
  std::size_t linked_ = 0;
  std::size_t unlinked_ = 0;
};

}  // namespace iabc::reading
