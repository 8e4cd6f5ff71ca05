// Computes a fault-free round of a `WholeRule`, across threads.
#pragma once

#include "core/support/deadline.hpp"
#include "core/support/workers.hpp"
#include "simulate/rules/rule_in_use.hpp"

namespace iabc::simulation {

/// `states` and `next` have equally many values for each node. For float and double.
template <class Real>
void advance_whole(const RuleInUse& rule, std::span<const Real> states, std::span<Real> next,
                   Workers& workers, const Deadline* stop);

}  // namespace iabc::simulation
