#include "check/solver/inquiry.hpp"

#include <fmt/format.h>
#include "check/certify/one_side.hpp"
#include "check/solver/checker.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {

using Kind = Inquiry::Kind;

static void refuse_losses_with_leaders(const Inquiry& inquiry) {
  if (inquiry.lose > 0 && !inquiry.leaders.empty())
    throw InputError(fmt::format(
        "{} does not go with {}; each dead node takes at most 1 off r, or as much as its parallel links",
        option::lose(), option::leaders()));
}

Finding solver::ask_through(Explorer* explorer, const Network& network, const Inquiry& inquiry,
                            const SearchOptions& options) {
  const Threat threat = threat_of(inquiry);
  const bool is_about_faults = inquiry.is_about_faults();
  if (is_about_faults ? !inquiry.leaders.empty() : !has_faults_alone(threat.losing(0)))
    throw InputError("leaders go with robustness; trusted nodes and missed or late messages go with faults");
  refuse_losses_with_leaders(inquiry);
  require_certifiable(options);
  if (explorer != nullptr && options.certifies())
    throw InputError(
        fmt::format("{} is for one process, since the ranks send back what is left to search and not their "
                    "proofs; use iabc with {}",
                    options.certify ? option::certify() : option::certificate(), option::threads.open()));
  threat.losing(0).require_fit(network);
  if (!inquiry.leaders.empty()) {
    if (inquiry.s != 1) throw InputError("strong robustness for leaders has an r, and no s");
    if (inquiry.kind == Kind::robustness_level) {
      RobustnessCheck result = check_leader_robustness(network, inquiry.leaders, inquiry.r);
      if (options.certifies())
        result.certified =
            result.verdict == Verdict::holds && certify_leaders(network, result.leaders, result.r, options);
      return result;
    }
    RobustnessResult result = leader_robustness(network, inquiry.leaders);
    if (options.certifies()) result.certified = certify_leaders(network, result.leaders, result.r, options);
    return result;
  }
  Checker checker(is_about_faults ? links_that_count(network, inquiry.model) : network, options, explorer,
                  Trust(threat.trusted()));
  if (inquiry.kind == Kind::check) return checker.check(threat);
  if (inquiry.kind == Kind::tolerance) return checker.tolerance(threat);
  threat.require_fit(network);
  if (inquiry.kind == Kind::robustness_level)
    return checker.check_robustness(inquiry.r, inquiry.s, inquiry.lose);
  return checker.robustness(inquiry.kind == Kind::r_only ? RobustnessGoal::r_only : RobustnessGoal::r_and_s,
                            inquiry.lose);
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

RobustnessResult robustness_with_losses(const Network& network, std::uint32_t lose, RobustnessGoal goal,
                                        const SearchOptions& options) {
  return std::get<RobustnessResult>(
      ask(network, {.kind = goal == RobustnessGoal::r_only ? Kind::r_only : Kind::robustness, .lose = lose},
          options));
}

RobustnessCheck check_robustness_with_losses(const Network& network, std::uint32_t lose, std::uint32_t r,
                                             std::uint32_t s, const SearchOptions& options) {
  return std::get<RobustnessCheck>(
      ask(network, {.kind = Kind::robustness_level, .r = r, .s = s, .lose = lose}, options));
}

RobustnessResult robustness(const Network& network, RobustnessGoal goal, const SearchOptions& options) {
  return robustness_with_losses(network, 0, goal, options);
}

RobustnessCheck check_robustness(const Network& network, std::uint32_t r, std::uint32_t s,
                                 const SearchOptions& options) {
  return check_robustness_with_losses(network, 0, r, s, options);
}

std::string inquiry_dimacs(const Network& network, const Inquiry& inquiry) {
  if (!inquiry.asks_verdict()) throw InputError("a formula needs one number of faults, or one r");
  if (inquiry.kind == Kind::check) return dimacs_under(network, threat_of(inquiry));
  refuse_losses_with_leaders(inquiry);
  return inquiry.leaders.empty() ? robustness_dimacs_with_losses(network, inquiry.lose, inquiry.r, inquiry.s)
                                 : leader_dimacs(network, inquiry.leaders, inquiry.r);
}

}  // namespace iabc
