#pragma once

#include "harden/repair/problem.hpp"

namespace iabc::hardening {

/// From in-degrees, components, and small sets that each need links of their own. A linear relaxation over
/// the cuts is weaker, since fractions of links spread thinly over all nodes meet nearly every cut.
Cost counting_bound(const Problem& problem);

/// By degrees alone, for when there was no time for more.
std::uint64_t links_lacking(const Network& network, const Goal& goal);

}  // namespace iabc::hardening
