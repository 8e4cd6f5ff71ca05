#include "iabc/deploy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/support/deadline.hpp"
#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "deploy/plan/budget.hpp"
#include "deploy/plan/c_header.hpp"
#include "deploy/plan/deployment.hpp"
#include "deploy/plan/hosts.hpp"
#include "deploy/plan/schedule.hpp"
#include "deploy/plan/update.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

/// Of the time limit. The rest is kept for the losses.
constexpr double share_for_rounds = 0.85;

runtime::DeploymentPlan plan_without_rounds(const Network& network, const DeployOptions& options,
                                            const runtime::KnownHosts& known) {
  const RoundsQuestion question = planning::question_for_rounds(network, options);
  runtime::validate_dimensions(options.dimensions);
  runtime::DeploymentPlan plan{question.faults,
                               default_rule_on(network, question.model, question.faults),
                               {options.start.time_us(), to_microseconds(question.slot_ms / 1000), 0},
                               options.keyed,
                               runtime::assign_addresses(network, options.hosts_path, options.base_port,
                                                         known, options.radio.firmware),
                               options.question.epsilon,
                               {{question.low, question.high}},
                               options.dimensions};
  plan.frame_limit = planning::checked_frame_limit(links_that_count(network, question.model), options);
  runtime::validate_times(plan.timetable);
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
    runtime::validate_times(timetable);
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
  search.time_limit_seconds = share.as_stated_limit();
  const RoundsQuestion question = planning::question_for_rounds(network, options);
  done.losses = single_losses_under(network, threat_of(question), search);
  if (share.passed() || options.loss) return;
  search.time_limit_seconds = share.as_limit();
  done.rounds_after_a_loss = rounds_after_a_loss(network, question, *done.losses, search);
}

void plan_rollout(const planning::Update& update, const Threat& threat, const DeployOptions& options,
                  const Deadline& deadline, Deployment& done) {
  SearchOptions search = options.search;
  search.time_limit_seconds =
      std::max(deadline.as_limit() / 2, options.search.time_limit_seconds > 0 ? 0.1 : 0);
  done.rollout.emplace().verdict = update.check_meanwhile(threat, search);
  if (options.confirm && !options.force && done.rollout->verdict != Verdict::holds)
    throw InputError(
        "the links that both networks have are not proved to tolerate the faults, so nodes could be "
        "confirmed wrongly "
        "during the rollout; add the new links in one update and remove the old ones in the next, or accept "
        "that with " +
        option::force());
}

planning::Manifest manifest_of(const Network& network, std::uint64_t deployment, const DeployOptions& options,
                               const std::optional<planning::Update>& update, const Deployment& done) {
  planning::Manifest manifest{
      deployment,
      done.question.model,
      done.question.lose,
      done.question.lag,
      options.loss,
      options.burst,
      options.availability,
      update ? update->id_step() : network.most_parallel(),
      update ? update->next_id()
             : static_cast<std::uint32_t>(network.node_count()) * network.most_parallel()};
  manifest.radio = options.radio;
  const Placement& placement = network.placement();
  manifest.is_on_globe = placement.coordinates == Coordinates::globe;
  for (NodeId node = 0; node < placement.positions.size(); ++node) {
    const Position& position = placement.positions[node];
    if (is_known(position)) manifest.positions[network.name(node)] = {position.x, position.y};
  }
  return manifest;
}

void write_files(const Network& network, const runtime::DeploymentPlan& plan, const DeployOptions& options,
                 const std::optional<planning::Update>& update, Watch watch, Deployment& done) {
  std::vector<runtime::Configuration> configurations = runtime::configure(network, plan, watch);
  std::vector<std::string> kept_names;
  if (update) {
    update->carry_over(configurations);
    if (plan.frame_limit > 0) std::ranges::for_each(configurations, runtime::validate_frame_ids);
    const Verdict verdict = done.rollout.value_or(Rollout()).verdict;
    done.rollout.emplace(update->rollout(configurations)).verdict = verdict;
    for (NodeId node = 0; node < configurations.size(); ++node)
      kept_names.push_back(update->before(node) != nullptr ? update->before(node)->file : "");
  }
  done.budget = planning::budget_of(network, configurations, options.radio);
  planning::require_airtime(network, done.budget, plan.timetable, options);

  std::vector<std::string> files = runtime::file_names(configurations, std::move(kept_names));
  std::vector<std::string> headers;
  for (std::size_t node = 0; options.radio.firmware && node < files.size(); ++node)
    headers.push_back(std::filesystem::path(files[node]).replace_extension(".h"));
  std::vector<std::string> names = files;
  names.insert(names.end(), headers.begin(), headers.end());
  names.emplace_back(planning::manifest_name);
  const auto text_of = [&](std::size_t index) {
    if (index + 1 == names.size())
      return to_text(manifest_of(network, configurations[0].deployment, options, update, done));
    const auto node = static_cast<NodeId>(index % files.size());
    if (index >= files.size()) return planning::to_c_header(configurations[node]);
    return update && update->is_unchanged(node, configurations[node]) ? update->before(node)->text
                                                                      : to_json(configurations[node]);
  };
  runtime::write_folder(done.folder, names, text_of, watch);
  done.files = std::move(files);
  done.headers = std::move(headers);
}

}  // namespace

Deployment deploy(const Network& network, const std::string& folder, const DeployOptions& options) {
  runtime::require_unused_folder(folder);
  planning::validate(network, options);
  const Threat threat = threat_of(planning::question_for_rounds(network, options));
  const Network& links = links_that_count(network, threat.model());
  std::optional<planning::Update> update;
  if (!options.update.from.empty()) update.emplace(links, options);
  runtime::DeploymentPlan plan =
      plan_without_rounds(network, options, update ? update->known_hosts() : runtime::KnownHosts());
  const Deadline deadline(options.search.time_limit_seconds, options.search.cancel);
  SearchOptions counting = options.search;
  if (options.question.lose == 0) counting.time_limit_seconds *= share_for_rounds;
  Deployment done{options.question, {}, folder};
  done.question.good_enough = options.rounds.value_or(0);
  planning::choose_schedule(network, options, counting, done);
  if (done.schedule.rounds == 0) return done;
  if (update) plan_rollout(*update, threat, options, deadline, done);
  if (done.advice.check.verdict == Verdict::holds) consider_losses(network, options, deadline, done);
  if (deadline.cancelled()) return done;
  fill_in(plan, options, done);
  if (update) update->fit(plan);
  // The files are the answer, so only a cancellation stops their writing.
  const Deadline cancellation = deadline.lifted();
  try {
    write_files(links, plan, options, update, Watch(&cancellation), done);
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
  done.radio = options.radio;
  return done;
}

}  // namespace iabc
