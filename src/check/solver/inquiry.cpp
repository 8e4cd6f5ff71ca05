#include "check/solver/inquiry.hpp"

#include "check/solver/checker.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"

namespace iabc {

using Kind = Inquiry::Kind;

Finding solver::ask_through(Explorer* explorer, const Network& network, const Inquiry& inquiry,
                            const SearchOptions& options) {
  const bool is_about_faults = inquiry.is_about_faults();
  if (is_about_faults ? !inquiry.leaders.empty() : inquiry.lose > 0)
    throw InputError("leaders go with robustness, and lost nodes with faults");
  if (!inquiry.leaders.empty()) {
    if (inquiry.s != 1) throw InputError("strong robustness for leaders has an r, and no s");
    if (inquiry.kind == Kind::robustness_level)
      return check_leader_robustness(network, inquiry.leaders, inquiry.r);
    return leader_robustness(network, inquiry.leaders);
  }
  Checker checker(is_about_faults ? links_that_count(network, inquiry.model) : network, options, explorer);
  if (inquiry.kind == Kind::check) return checker.check(inquiry.faults, inquiry.model, inquiry.lose);
  if (inquiry.kind == Kind::tolerance) return checker.tolerance(inquiry.model, inquiry.lose);
  if (inquiry.kind == Kind::robustness_level) return checker.check_robustness(inquiry.r, inquiry.s);
  return checker.robustness(inquiry.kind == Kind::r_only ? RobustnessGoal::r_only : RobustnessGoal::r_and_s);
}

Finding ask(const Network& network, const Inquiry& inquiry, const SearchOptions& options) {
  return solver::ask_through(nullptr, network, inquiry, options);
}

std::string inquiry_dimacs(const Network& network, const Inquiry& inquiry) {
  if (!inquiry.asks_verdict()) throw InputError("a formula needs one number of faults, or one r");
  if (inquiry.kind == Kind::check)
    return dimacs_with_losses(network, inquiry.faults, inquiry.lose, inquiry.model);
  return inquiry.leaders.empty() ? robustness_dimacs(network, inquiry.r, inquiry.s)
                                 : leader_dimacs(network, inquiry.leaders, inquiry.r);
}

}  // namespace iabc
