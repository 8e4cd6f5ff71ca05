// Computes a fault-free round of vectors, with the column kernel. A few columns at a time are copied into a
// tile that stays in the cache, and are checked on the way for values that only the plain rule can handle.
#pragma once

#include "core/support/deadline.hpp"
#include "core/support/workers.hpp"
#include "simulate/rules/rule_in_use.hpp"

namespace iabc::simulation {

/// `states` and `next` have equally many values for each node. For float and double, and for any rule.
template <class Real>
void advance_vectors(const RuleInUse& rule, std::span<const Real> states, std::span<Real> next,
                     Workers& workers, const Deadline* stop = nullptr);

}  // namespace iabc::simulation
