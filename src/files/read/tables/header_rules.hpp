// Is a row near the top of a table a link, or a title or header? The first rule that applies decides.
#pragma once

#include "files/read/tables/row_evidence.hpp"

namespace iabc::reading {

/// A title counts as a header here. For an unclear row, the user is asked.
enum class Role { link, header, unclear };

struct HeaderRule {
  const char* name;
  Role role;
  bool (*applies)(RowEvidence& row);
};

const HeaderRule& deciding_rule(RowEvidence& row);

}  // namespace iabc::reading
