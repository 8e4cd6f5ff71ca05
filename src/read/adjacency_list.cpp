// A node a row, followed by the nodes that it sends to.
#include "read/readers.hpp"

namespace iabc::reading {

void read_adjacency_list(Table& table, Draft& draft) {
  if (draft.needs_weights())
    draft.text().fail(0, "an adjacency list has no weights to compare with --min-weight");
  draft.assume("the first node of each row sends to the others");
  table.rewind();
  for (Row row; table.next(row);) {
    std::string_view name = row[0];
    if (name.size() > 1 && name.ends_with(':')) name.remove_suffix(1);
    if (name.empty()) draft.text().fail(row.line, "the row does not start with a node");
    const NodeId from = draft.node(name);
    for (const std::string_view target : std::span(row.fields).subspan(1)) {
      if (!target.empty()) draft.link(from, draft.node(target), Way::unstated);
    }
  }
}

}  // namespace iabc::reading
