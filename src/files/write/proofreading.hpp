// A table has no syntax that keeps a name from looking like a header, a count or an arrow. So what iabc
// writes, it first reads back.
#pragma once

#include "iabc/network.hpp"

namespace iabc::writing {

/// How a format gives the nodes.
enum class Listing {
  nodes,    ///< In a list, within a syntax of its own
  grid,     ///< As the labels of a table's rows and columns
  links,    ///< Only as the ends of links, in a table
  numbers,  ///< Without their names
};

/// False where reading back would take long and could show nothing.
bool may_be_misread(const Network& network, Listing listing);

/// Notes on what comes back changed, or only with options. Throws InputError if the links do not come back.
std::vector<std::string> proofread(std::string_view text, const Network& network, std::string_view format,
                                   Listing listing, const std::string& path);

}  // namespace iabc::writing
