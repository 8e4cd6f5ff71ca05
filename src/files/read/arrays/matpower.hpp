// A power grid as MATPOWER and PYPOWER describe it.
#pragma once

#include "files/literals/code_tokens.hpp"
#include "files/read/arrays/grid.hpp"

namespace iabc::reading {

struct MatpowerCase {
  std::shared_ptr<const Grid> buses;
  std::shared_ptr<const Grid> branches;
  /// Null if there are none.
  std::shared_ptr<const Grid> dc_lines;
  /// The name of a further table of links, if there is one.
  std::string unread;
};

/// Nothing unless buses and branches are there, with the columns of a case.
Readings propose_matpower(const MatpowerCase& tables);

/// Whether assigning to `variable` at this index, as in "(:, [BR_R BR_X])", leaves a case's links as they
/// are. Many cases convert their units so.
bool leaves_case_intact(std::string_view variable, std::span<const Token> index, std::uint32_t first_index);

}  // namespace iabc::reading
