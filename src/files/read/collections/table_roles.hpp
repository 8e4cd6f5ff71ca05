// What the name and the header of a table say that it holds.
#pragma once

#include "files/read/collections/named_table.hpp"

namespace iabc::reading {

/// Set if the header leaves no doubt that two columns name nodes, and which.
std::optional<NamedTable::EndColumns> ends_named_by(std::span<const std::string> header);
bool names_coordinates(std::span<const std::string> header);

struct TableRole {
  explicit TableRole(const NamedTable& table);

  std::vector<std::string> header;
  bool has_rows = false;
  std::optional<NamedTable::EndColumns> ends;
  /// Such as "line", "trafo" or "pump": tables of different kinds of part make one network. Empty for others.
  std::string part;
  bool lists_nodes = false;
};

}  // namespace iabc::reading
