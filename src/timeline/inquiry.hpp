#pragma once

#include "iabc/timeline.hpp"
#include "solver/checker.hpp"

namespace iabc::solver {

inline Finding ask(Checker& checker, const Inquiry& inquiry) {
  using Kind = Inquiry::Kind;
  if (inquiry.kind == Kind::check) return checker.check(inquiry.faults, inquiry.model);
  if (inquiry.kind == Kind::tolerance) return checker.tolerance(inquiry.model);
  if (inquiry.kind == Kind::robustness_level) return checker.check_robustness(inquiry.r, inquiry.s);
  return checker.robustness(inquiry.kind == Kind::r_only ? RobustnessGoal::r_only : RobustnessGoal::r_and_s);
}

}  // namespace iabc::solver
