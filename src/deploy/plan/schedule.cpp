#include "deploy/plan/schedule.hpp"

#include <fmt/format.h>

#include "core/support/words.hpp"
#include "deploy/plan/forecaster.hpp"
#include "deploy/runtime/configuration.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "simulate/rounds/slow_runs.hpp"

namespace iabc::planning {
namespace {

/// For a forced deployment, where nothing says how many are needed.
constexpr std::uint32_t fallback_rounds = 100;
constexpr std::uint32_t longest_lag = 1000;
constexpr double seconds_for_a_slow_run = 2;

/// What a node hears then comes from several slots, so the same links must lie in all of them.
bool mixes_slots(const DeployOptions& options) {
  return options.loss || options.confirm || options.check_slots > 1U;
}

protocol::Schedule schedule_without_slots(const Network& network, const DeployOptions& options) {
  const RoundsQuestion& question = options.question;
  protocol::Schedule schedule;
  schedule.miss = question.miss;
  schedule.levels = options.confirm ? static_cast<std::uint32_t>(network.node_count()) : 0;
  // What iabc 0.2 could deploy stays a file that its nodes can run.
  if (mixes_slots(options) || question.miss > 0 || options.follow_out_of_range ||
      options.radio.sends_frames())
    schedule.lose = question.lose;
  return schedule;
}

bool goes_ahead(const DeployOptions& options, const Deployment& done) {
  const bool holds = done.advice.check.verdict == Verdict::holds;
  if (!holds && options.force && options.confirm)
    throw InputError(
        fmt::format("being confirmed means nothing unless the network passes, so {} does not go with {} here",
                    option::confirm(), option::force()));
  return holds || options.force;
}

void choose_in_lock_step(const Network& network, const DeployOptions& options, const SearchOptions& search,
                         Deployment& done) {
  done.advice = rounds_needed(network, question_for_rounds(network, options), certifying(search));
  if (!goes_ahead(options, done)) return;
  const std::uint64_t suggested =
      done.advice.check.verdict == Verdict::holds ? done.advice.suggested : fallback_rounds;
  protocol::Schedule& schedule = done.schedule;
  schedule.rounds = options.rounds.value_or(std::max<std::uint64_t>(suggested, 1));
  // A count that only just suffices leaves the last round's values too far apart to settle. A level takes a
  // slot, and a few more allow for a hiccup.
  schedule.check_slots = options.check_slots.value_or(
      options.confirm ? schedule.levels + schedule.levels / 8 + 2 : (options.rounds ? 0 : 1));
}

void choose_for_loss(const Network& network, const DeployOptions& options, SearchOptions search,
                     Deployment& done) {
  const Deadline deadline(search.time_limit_seconds, search.cancel);
  const simulation::LossRates rates(network, options.loss.value_or(0), options.burst);
  RoundsQuestion question = question_for_rounds(network, options);
  done.advice.check = check_under(network, threat_of(question), certifying(search));
  if (!goes_ahead(options, done)) return;
  const bool holds = done.advice.check.verdict == Verdict::holds;
  search.time_limit_seconds = std::min(seconds_for_a_slow_run, deadline.remaining_seconds() / 4);
  RunOptions slowest =
      holds ? analysis::rounds_of_passing(network, question, search, false).slowest : RunOptions();
  question.epsilon = options.question.epsilon;
  question.lag = done.question.lag;
  search.time_limit_seconds = deadline.as_limit();
  Forecaster forecaster(network, question, rates, std::move(slowest), search);
  protocol::Schedule schedule = done.schedule;
  schedule.memory = options.memory ? *options.memory : forecaster.memory();
  try {
    schedule.check_slots = options.check_slots ? *options.check_slots
                                               : forecaster.check_slots(schedule, done.wanted_availability);
    schedule.rounds = options.rounds.value_or(fallback_rounds);
    if (holds && !options.rounds) schedule.rounds = forecaster.rounds(schedule, done.wanted_availability);
    done.schedule = schedule;
    if (holds) done.forecast = forecaster.forecast(schedule);
  } catch (const OutOfTime&) {
    done.is_unplanned = done.schedule.rounds == 0;
  }
}

}  // namespace

void validate(const Network& network, const DeployOptions& options) {
  const RoundsQuestion& question = options.question;
  question.validate();
  if (!question.trusted.empty())
    throw InputError("real nodes trust no node, so leave out " + option::trusted());
  const UpdateOptions& update = options.update;
  if (update.from.empty() && (update.rotate_keys || !update.revoke.empty() || update.overlap_seconds))
    throw InputError(fmt::format("{}, {} and {} change a deployment that exists; name its folder with {}",
                                 option::rotate_keys(), option::revoke(), option::overlap(),
                                 option::update.open()));
  if (options.rounds == 0U) throw InputError(option::rounds() + " must be at least 1");
  if (options.every_seconds && !(*options.every_seconds >= 1e-4))
    throw InputError(option::every() + " must be at least 0.0001 s");
  for (const auto& [is_given, needy] : {std::pair(options.burst.has_value(), option::burst),
                                        {options.availability.has_value(), option::availability},
                                        {options.memory.has_value(), option::memory},
                                        {question.lag > 0, option::lag}}) {
    if (is_given && !options.loss)
      throw InputError(fmt::format("{} is for a deployment that expects loss; add {}, which may be 0",
                                   needy(), option::loss.open()));
  }
  if (options.availability && !(*options.availability > 0 && *options.availability < 1))
    throw InputError(option::availability() + " is a share above 0 and below 1, such as 0.999");
  if (mixes_slots(options) && !options.keyed)
    throw InputError(fmt::format(
        "{} needs keys: a node then uses packets of several slots, and without keys lies on different links "
        "pile up",
        options.loss ? option::loss() : (options.confirm ? option::confirm() : option::check_slots())));
  if (options.check_slots == 0U || std::max(options.check_slots, options.memory) > runtime::max_extra_slots)
    throw InputError(fmt::format("{} is at least 1, and both it and {} are at most {}", option::check_slots(),
                                 option::memory(), grouped_digits(runtime::max_extra_slots)));
  if (std::max(question.lag, options.least_lag) > longest_lag)
    throw InputError(
        fmt::format("{} is at most {} here; lengthen the slot", option::lag(), counted(longest_lag, "slot")));
  if (options.confirm && network.node_count() > protocol::max_level)
    throw InputError(
        fmt::format("{} is limited to {}", option::confirm(), counted(protocol::max_level, "node")));
  if (options.confirm && options.check_slots < network.node_count() && !update.from.empty())
    throw InputError(update.from, 0, "its check slots are too few to confirm so many nodes; deploy afresh");
  if (options.confirm && options.check_slots.value_or(protocol::max_level) < network.node_count())
    throw InputError(fmt::format("{} takes a check slot for each node, so raise {} to at least {}",
                                 option::confirm(), option::check_slots(), network.node_count()));
}

RoundsQuestion question_for_rounds(const Network& network, const DeployOptions& options) {
  RoundsQuestion question = options.question;
  question.good_enough = options.rounds.value_or(0);
  question.lag = 0;
  if (mixes_slots(options) && broadcasts(question.model)) question.model = Model::node;
  if (options.confirm && network.node_count() > 1)
    question.epsilon =
        protocol::gap_to_confirm(question.epsilon, static_cast<std::uint32_t>(network.node_count()));
  return question;
}

void choose_schedule(const Network& network, const DeployOptions& options, const SearchOptions& search,
                     Deployment& done) {
  done.checked_model = question_for_rounds(network, options).model;
  done.schedule = schedule_without_slots(network, options);
  if (!options.loss) return choose_in_lock_step(network, options, search, done);
  done.question.lag = std::max(done.question.lag, options.least_lag);
  done.loss = options.loss;
  done.burst = options.burst;
  done.wanted_availability = options.availability.value_or(default_availability);
  choose_for_loss(network, options, search, done);
}

}  // namespace iabc::planning
