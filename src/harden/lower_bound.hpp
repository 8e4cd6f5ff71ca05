#pragma once

#include "harden/problem.hpp"

namespace iabc::hardening {

/// From in-degrees, components, and small sets that each need links of their own.
Cost counting_bound(const Problem& problem);

}  // namespace iabc::hardening
