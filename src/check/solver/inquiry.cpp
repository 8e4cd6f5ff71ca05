#include "check/solver/inquiry.hpp"

#include "check/solver/checker.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"

namespace iabc {

using Kind = Inquiry::Kind;

Finding solver::ask_through(Explorer* explorer, const Network& network, const Inquiry& inquiry,
                            const SearchOptions& options) {
  const Threat threat = threat_of(inquiry);
  const bool is_about_faults = inquiry.is_about_faults();
  if (is_about_faults ? !inquiry.leaders.empty() : !has_faults_alone(threat))
    throw InputError(
        "leaders go with robustness; lost or trusted nodes and missed or late messages go with faults");
  threat.losing(0).require_fit(network);
  if (!inquiry.leaders.empty()) {
    if (inquiry.s != 1) throw InputError("strong robustness for leaders has an r, and no s");
    if (inquiry.kind == Kind::robustness_level)
      return check_leader_robustness(network, inquiry.leaders, inquiry.r);
    return leader_robustness(network, inquiry.leaders);
  }
  Checker checker(is_about_faults ? links_that_count(network, inquiry.model) : network, options, explorer,
                  Trust(threat.trusted()));
  if (inquiry.kind == Kind::check) return checker.check(threat);
  if (inquiry.kind == Kind::tolerance) return checker.tolerance(threat);
  if (inquiry.kind == Kind::robustness_level) return checker.check_robustness(inquiry.r, inquiry.s);
  return checker.robustness(inquiry.kind == Kind::r_only ? RobustnessGoal::r_only : RobustnessGoal::r_and_s);
}

Finding ask(const Network& network, const Inquiry& inquiry, const SearchOptions& options) {
  return solver::ask_through(nullptr, network, inquiry, options);
}

CheckResult check_under(const Network& network, const Threat& threat, const SearchOptions& options) {
  return std::get<CheckResult>(ask(network, under(threat, Inquiry{Kind::check}), options));
}

ToleranceResult tolerance_under(const Network& network, const Threat& threat, const SearchOptions& options) {
  return std::get<ToleranceResult>(ask(network, under(threat, Inquiry{Kind::tolerance}), options));
}

RobustnessResult robustness(const Network& network, RobustnessGoal goal, const SearchOptions& options) {
  return std::get<RobustnessResult>(
      ask(network, {goal == RobustnessGoal::r_only ? Kind::r_only : Kind::robustness}, options));
}

RobustnessCheck check_robustness(const Network& network, std::uint32_t r, std::uint32_t s,
                                 const SearchOptions& options) {
  return std::get<RobustnessCheck>(ask(network, {.kind = Kind::robustness_level, .r = r, .s = s}, options));
}

std::string inquiry_dimacs(const Network& network, const Inquiry& inquiry) {
  if (!inquiry.asks_verdict()) throw InputError("a formula needs one number of faults, or one r");
  if (inquiry.kind == Kind::check) return dimacs_under(network, threat_of(inquiry));
  return inquiry.leaders.empty() ? robustness_dimacs(network, inquiry.r, inquiry.s)
                                 : leader_dimacs(network, inquiry.leaders, inquiry.r);
}

}  // namespace iabc
