// A rule that mixes, for values whose squares would overflow or underflow.
#pragma once

#include "simulate/rules/rule.hpp"

namespace iabc::simulation {

/// The Euclidean distance, with no overflow or underflow on the way.
double distance_between(std::span<const double> one, std::span<const double> other);

void mix_carefully(const RuleEntry& rule, const Hearing& heard, std::optional<double> radius,
                   std::span<double> next);

}  // namespace iabc::simulation
