#include "iabc/deploy.hpp"

#include <fmt/format.h>

#include "core/support/deadline.hpp"
#include "core/support/times.hpp"
#include "core/threat/requirements.hpp"
#include "deploy/plan/deployment.hpp"
#include "deploy/plan/hosts.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

/// For a forced deployment, where `rounds_needed` has no advice.
constexpr std::uint32_t fallback_rounds = 100;
/// Of the time limit. The rest is kept for the losses.
constexpr double share_for_rounds = 0.85;

runtime::DeploymentPlan plan_without_rounds(const Network& network, const DeployOptions& options) {
  const RoundsQuestion& question = options.question;
  question.validate();
  if (question.lag > 0 || !question.trusted.empty())
    throw InputError(
        fmt::format("real nodes take a late packet for a missing one, and trust no node; in place of {} and "
                    "{}, allow for that with {}",
                    option::lag(), option::trusted(), option::miss()));
  if (options.rounds == 0U) throw InputError(option::rounds() + " must be at least 1");
  if (options.every_seconds && !(*options.every_seconds >= 1e-4))
    throw InputError(option::every() + " must be at least 0.0001 s");
  runtime::validate_dimensions(options.dimensions);
  runtime::DeploymentPlan plan{question.faults,
                               default_rule_on(network, question.model, question.faults),
                               {options.start.time_us(), to_microseconds(question.slot_ms / 1000), 0},
                               options.keyed,
                               runtime::assign_addresses(network, options.hosts_path, options.base_port),
                               question.epsilon,
                               {{question.low, question.high}},
                               options.dimensions};
  plan.timetable.validate();
  return plan;
}

void fill_in(runtime::Timetable& timetable, const RoundsResult& advice, const DeployOptions& options) {
  const std::uint64_t suggested = advice.check.verdict == Verdict::holds ? advice.suggested : fallback_rounds;
  timetable.rounds = options.rounds.value_or(std::max<std::uint64_t>(suggested, 1));
  // A count that only just suffices leaves the last round's values too far apart to settle.
  timetable.check_round = !options.rounds;
  timetable.every_us = to_microseconds(options.every_seconds.value_or(0));
  timetable.start_us = options.start.time_us();
  try {
    timetable.validate();
  } catch (const InputError& error) {
    if (options.rounds || !advice.proved || advice.estimate() * timetable.slot_us > timetable.every_us) throw;
    throw InputError(fmt::format("{}. Or give up the guarantee: {} is twice the worst seen, and fits",
                                 error.parts().cause,
                                 option::rounds(static_cast<double>(advice.estimate()))));
  }
}

void consider_losses(const Network& network, const DeployOptions& options, const Deadline& deadline,
                     Deployment& done) {
  if (options.question.lose > 0) {
    done.losses = {{}, {}, options.seconds_for_losses};
    done.rounds_after_a_loss = done.advice.proved;
    return;
  }
  const Deadline share =
      deadline.within(options.seconds_for_losses > 0 ? options.seconds_for_losses : HUGE_VAL);
  SearchOptions search = options.search;
  search.time_limit_seconds = share.as_limit();
  done.losses = single_losses_under(network, threat_of(options.question), search);
  if (share.passed()) return;
  search.time_limit_seconds = share.as_limit();
  done.rounds_after_a_loss = rounds_after_a_loss(network, done.question, *done.losses, search);
}

}  // namespace

Deployment deploy(const Network& network, const std::string& folder, const DeployOptions& options) {
  runtime::require_unused_folder(folder);
  runtime::DeploymentPlan plan = plan_without_rounds(network, options);
  RoundsQuestion question = options.question;
  question.good_enough = options.rounds.value_or(0);
  const Deadline deadline(options.search.time_limit_seconds, options.search.cancel);
  SearchOptions counting = options.search;
  if (question.lose == 0) counting.time_limit_seconds *= share_for_rounds;
  Deployment done{question, rounds_needed(network, question, counting), folder};
  const bool holds = done.advice.check.verdict == Verdict::holds;
  if (holds) consider_losses(network, options, deadline, done);
  if ((!holds && !options.force) || deadline.cancelled()) return done;

  fill_in(plan.timetable, done.advice, options);
  // The files are the answer, so only a cancellation stops their writing.
  const Deadline cancellation = deadline.lifted();
  try {
    const Watch watch(&cancellation);
    done.files = runtime::write_deployment(
        runtime::configure(links_that_count(network, question.model), plan, watch), folder, watch);
  } catch (const OutOfTime&) {
    return done;
  }
  done.rounds = plan.timetable.rounds;
  done.check_round = plan.timetable.check_round;
  done.start_us = plan.timetable.start_us;
  done.slot_us = plan.timetable.slot_us;
  done.every_us = plan.timetable.every_us;
  done.dimensions = plan.dimensions;
  done.keyed = plan.keyed;
  return done;
}

}  // namespace iabc
