#pragma once

#include "core/support/words.hpp"
#include "files/text/table.hpp"
#include "iabc/network.hpp"

namespace iabc::stored {

/// The node that a field names.
inline NodeId node_field(const Table& table, const Row& row, std::size_t column, const Network& network) {
  if (row[column].empty()) table.text().fail(row.line, "a node's name is missing");
  const auto node = network.find(row[column]);
  if (!node) table.text().fail(row.line, "the network has no node " + quote(row[column]));
  return *node;
}

}  // namespace iabc::stored
