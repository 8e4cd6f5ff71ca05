#include "deploy/cluster/cluster_plan.hpp"

#include <fmt/format.h>

#include <utility>
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "deploy/plan/forecaster.hpp"
#include "deploy/runtime/configuration.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc::cluster {
namespace {

constexpr std::uint64_t simulations_for_rounds = 20;

void validate(const Network& network, const RunOptions& run, const ClusterOptions& options) {
  if (network.node_count() > max_cluster_nodes)
    throw InputError(fmt::format("a cluster is limited to {}; `iabc simulate` is not",
                                 counted(max_cluster_nodes, "node")));
  runtime::validate_dimensions(run.width());
  rule_for_real_nodes(run.rule.value_or(Rule::trimmed));
  if (!has_plain_rule(run))
    throw InputError("real nodes have no weights, numbers of faults or functions of their own");
  if (!run.trusted.empty())
    throw InputError("real nodes trust no node, so " + option::trusted() + " is for simulations");
  if (!run.leaders.empty() && (options.confirm || options.check_slots))
    throw InputError("leaders hear nobody, so they cannot check their values; leave out " +
                     option::leaders());
  if (std::max<std::uint64_t>(run.window(), options.check_slots.value_or(0)) > runtime::max_extra_slots)
    throw InputError(fmt::format("{}, and {} with {}, are at most {}", option::check_slots(),
                                 option::memory(), option::lag(), grouped_digits(runtime::max_extra_slots)));
  const Weather& weather = options.weather;
  for (const double share : {run.loss.share, weather.loss, weather.duplication, weather.reordering}) {
    if (!(share >= 0 && share <= 1))
      throw InputError(option::loss() + ", " + option::duplicate() + " and " + option::reorder() +
                       " are shares from 0 to 1");
  }
  if (!(weather.delay_ms >= 0 && weather.delay_ms <= 1e6))
    throw InputError(option::delay() + " is from 0 to 1,000,000 ms");
}

/// A quarter more than the slowest of a few simulations, in which each value is as late as it can be.
std::uint64_t rounds_before_checks(const Network& network, RunOptions run, std::uint32_t lag,
                                   std::uint32_t levels) {
  run.on_round = nullptr;
  run.lag = lag;
  if (levels > 0) run.epsilon = protocol::gap_to_confirm(run.epsilon, levels);
  const std::vector<Trial> trials =
      run.adversary ? std::vector<Trial>() : run_trials(network, run, simulations_for_rounds);
  if (trials.empty() || !std::ranges::all_of(trials, &Trial::agreed))
    throw InputError(
        "the rounds must be known before there can be check slots, and simulations do not say how many; "
        "give " +
        option::rounds.open());
  return std::ranges::max(trials, {}, &Trial::rounds).rounds * 5 / 4 + 2;
}

}  // namespace

ClusterPlan::ClusterPlan(const Network& network, const RunOptions& given, const ClusterOptions& options)
    : run(given), weather(options.weather) {
  validate(network, given, options);
  slot_ms = options.slot_ms.value_or(
      std::ceil(30 + 0.06 * static_cast<double>(network.link_count()) + 2 * weather.delay_ms));
  if (!(slot_ms >= 0.1 && slot_ms <= 1e7)) throw InputError(option::slot() + " is from 0.1 to 10,000,000 ms");
  if (run.loss.share == 1) weather.loss = std::exchange(run.loss, 0).share;
  rates = simulation::LossRates(network, run.loss, run.burst);

  schedule.memory = static_cast<std::uint32_t>(run.window());
  schedule.miss = run.miss;
  if (options.confirm || options.check_slots) {
    schedule.lose = std::max(run.lose, static_cast<std::uint32_t>(run.deaths.size()));
    schedule.levels =
        options.confirm && network.node_count() > 1 ? static_cast<std::uint32_t>(network.node_count()) : 0;
    RoundsQuestion question{run.faults, run.epsilon};
    question.model = run.model;
    question.miss = run.miss;
    question.lag =
        static_cast<std::uint32_t>(std::min(run.lag + std::floor(weather.delay_ms / slot_ms), 1000.0));
    if (!run.rounds) run.rounds = rounds_before_checks(network, run, question.lag, schedule.levels);
    try {
      SearchOptions search;
      search.cancel = run.cancel;
      // Two more allow for a busy machine.
      schedule.check_slots = options.check_slots
                                 ? *options.check_slots
                                 : planning::Forecaster(network, question, rates, {}, search)
                                           .check_slots(schedule, planning::default_availability) +
                                       2;
    } catch (const OutOfTime&) {
      throw InputError("no trial ended with all nodes confirmed; give " + option::check_slots.open());
    }
  }
  schedule.rounds =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(run.rounds.value_or(run.max_rounds), 1'000'000'000));
  run.loss = 0;
  run.burst.reset();
}

}  // namespace iabc::cluster
