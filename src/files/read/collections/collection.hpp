// Which of a file's tables hold the network: one, or several together.
#pragma once

#include "files/read/collections/named_table.hpp"

namespace iabc::reading {

/// A sheet may hold anything, such as a matrix. The tables of a document are lists of records.
enum class Container { workbook, document };

/// By its whole name or the last part of that, and in another case if need be. Null if there is none.
const NamedTable* table_named(const std::vector<NamedTable>& tables, const std::string& name);

/// Reads the tables that the options name, or else those that plainly make the network, or else asks. Throws
/// NoEvidence if none shows that it holds one.
void read_collection(std::vector<NamedTable> tables, Container container, Draft& draft);

}  // namespace iabc::reading
