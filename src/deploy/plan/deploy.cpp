#include "iabc/deploy.hpp"

#include <fmt/format.h>

#include "core/support/deadline.hpp"
#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "deploy/plan/deployment.hpp"
#include "deploy/plan/hosts.hpp"
#include "deploy/plan/schedule.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

/// Of the time limit. The rest is kept for the losses.
constexpr double share_for_rounds = 0.85;

runtime::DeploymentPlan plan_without_rounds(const Network& network, const DeployOptions& options) {
  planning::validate(network, options);
  const RoundsQuestion question = planning::question_for_rounds(network, options);
  runtime::validate_dimensions(options.dimensions);
  runtime::DeploymentPlan plan{question.faults,
                               default_rule_on(network, question.model, question.faults),
                               {options.start.time_us(), to_microseconds(question.slot_ms / 1000), 0},
                               options.keyed,
                               runtime::assign_addresses(network, options.hosts_path, options.base_port),
                               options.question.epsilon,
                               {{question.low, question.high}},
                               options.dimensions};
  plan.timetable.validate();
  return plan;
}

void require_room(const runtime::Timetable& timetable, const DeployOptions& options, const Deployment& done) {
  const std::uint64_t needed_us = timetable.slots() * timetable.slot_us;
  if (done.forecast && !options.rounds && timetable.is_periodic() && needed_us > timetable.every_us)
    throw InputError(
        fmt::format("a period of {} s is too short for an availability of {:g} at this loss: {} and {} of "
                    "{:g} ms take {} s. "
                    "Use {}, or shorten the slot",
                    to_seconds(timetable.every_us), done.wanted_availability,
                    counted(timetable.rounds, "round"), counted(timetable.check_slots, "check slot"),
                    options.question.slot_ms, to_seconds(needed_us), option::every(to_seconds(needed_us))));
  try {
    timetable.validate();
  } catch (const InputError& error) {
    const RoundsResult& advice = done.advice;
    const std::uint64_t slots = advice.estimate() + (timetable.check_slots > 1 ? timetable.check_slots : 0);
    if (options.rounds || !advice.proved || slots * timetable.slot_us > timetable.every_us) throw;
    throw InputError(fmt::format("{}. Or give up the guarantee: {} is twice the worst seen, and fits",
                                 error.parts().cause,
                                 option::rounds(static_cast<double>(advice.estimate()))));
  }
}

void fill_in(runtime::DeploymentPlan& plan, const DeployOptions& options, const Deployment& done) {
  const protocol::Schedule& schedule = done.schedule;
  plan.allowances = {schedule.memory, schedule.miss, schedule.lose, schedule.levels,
                     options.follow_out_of_range};
  plan.timetable = {options.start.time_us(), plan.timetable.slot_us, schedule.rounds, schedule.check_slots,
                    to_microseconds(options.every_seconds.value_or(0))};
  require_room(plan.timetable, options, done);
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
  const RoundsQuestion question = planning::question_for_rounds(network, options);
  done.losses = single_losses_under(network, threat_of(question), search);
  if (share.passed() || options.loss) return;
  search.time_limit_seconds = share.as_limit();
  done.rounds_after_a_loss = rounds_after_a_loss(network, question, *done.losses, search);
}

}  // namespace

Deployment deploy(const Network& network, const std::string& folder, const DeployOptions& options) {
  runtime::require_unused_folder(folder);
  runtime::DeploymentPlan plan = plan_without_rounds(network, options);
  const Deadline deadline(options.search.time_limit_seconds, options.search.cancel);
  SearchOptions counting = options.search;
  if (options.question.lose == 0) counting.time_limit_seconds *= share_for_rounds;
  Deployment done{options.question, {}, folder};
  done.question.good_enough = options.rounds.value_or(0);
  planning::choose_schedule(network, options, counting, done);
  if (done.schedule.rounds == 0) return done;
  if (done.advice.check.verdict == Verdict::holds) consider_losses(network, options, deadline, done);
  if (deadline.cancelled()) return done;
  fill_in(plan, options, done);
  // The files are the answer, so only a cancellation stops their writing.
  const Deadline cancellation = deadline.lifted();
  try {
    const Watch watch(&cancellation);
    done.files = runtime::write_deployment(
        runtime::configure(links_that_count(network, done.checked_model), plan, watch), folder, watch);
  } catch (const OutOfTime&) {
    return done;
  }
  done.rounds = plan.timetable.rounds;
  done.check_round = plan.timetable.check_slots > 0;
  done.follows_out_of_range = options.follow_out_of_range;
  done.start_us = plan.timetable.start_us;
  done.slot_us = plan.timetable.slot_us;
  done.every_us = plan.timetable.every_us;
  done.dimensions = plan.dimensions;
  done.keyed = plan.keyed;
  return done;
}

}  // namespace iabc
