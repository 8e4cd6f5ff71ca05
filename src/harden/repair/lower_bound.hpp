#pragma once

#include "harden/repair/problem.hpp"

namespace iabc::hardening {

/// From in-degrees, components, and small sets that each need links of their own. A linear relaxation over
/// the cuts is weaker, since fractions of links spread thinly over all nodes meet nearly every cut.
Cost counting_bound(const Problem& problem);

}  // namespace iabc::hardening
