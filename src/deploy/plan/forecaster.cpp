#include "deploy/plan/forecaster.hpp"

#include <fmt/format.h>

#include "core/network/refusal.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "deploy/plan/scenarios.hpp"
#include "iabc/options.hpp"

namespace iabc::planning {
namespace {

/// In messages. The limits are on work and not on time, so that the same question gets the same plan.
constexpr double work_for_scouting = 2e7;
constexpr double work_for_timing = 5e7;
constexpr std::size_t most_scouts = 96;
constexpr std::size_t most_trials = 400;
constexpr std::uint32_t longest_chosen_memory = 100;
constexpr std::uint32_t most_slots_to_hear = 10'000;
constexpr std::uint32_t endless = 1'000'000'000;
/// Below this, the estimates from waiting times are too cautious, and whole periods are played.
constexpr double high_share = 0.99;

double chance_of_silence(const simulation::LossyLink& link, std::uint32_t slots) {
  return slots == 0 ? 1 : link.chances().to_be_down * std::pow(link.chances().to_stay_down, slots - 1);
}

double share_for_one_phase(double availability) { return (1 + availability) / 2; }

}  // namespace

Forecaster::Forecaster(const Network& network, const RoundsQuestion& question,
                       const simulation::LossRates& rates, RunOptions slowest, const SearchOptions& search)
    : setting_{links_that_count(network, question.model), question.faults,
               default_rule_on(network, question.model, question.faults), question.epsilon,
               simulation::lossy_links(links_that_count(network, question.model), rates)},
      question_(question),
      slowest_(std::move(slowest)),
      seed_(search.seed),
      deadline_(search.time_limit_seconds, search.cancel),
      workers_(search.threads) {}

std::uint32_t Forecaster::memory() const {
  std::uint32_t slots = 3;
  for (; slots < longest_chosen_memory; ++slots) {
    double silent = 0;
    for (const simulation::LossyLink& link : setting_.links) silent += chance_of_silence(link, slots);
    if (silent <= 0.04 * static_cast<double>(setting_.links.size())) break;
  }
  return question_.lag + slots;
}

/// Takes as many trials as the work allows, and at least four if the time does.
std::vector<Forecaster::Outcome> Forecaster::sample(std::size_t most, double work, const Trial& trial) {
  const Outcome first = trial(0);
  const double each = static_cast<double>((first.slots + 1) * (setting_.links.size() + 1));
  std::vector<std::optional<Outcome>> others(
      static_cast<std::size_t>(std::clamp(work / each, 4.0, static_cast<double>(most))) - 1);
  workers_.for_each(others.size(), [&](std::size_t index) {
    try {
      if (!deadline_.passed()) others[index] = trial(index + 1);
    } catch (const OutOfTime&) {
      others[index].reset();
    }
  });
  std::vector<Outcome> outcomes{first};
  for (const std::optional<Outcome>& outcome : others) {
    // Without the time limit, only a period that never ends has no outcome.
    if (!outcome && !deadline_.passed()) throw OutOfTime();
    if (!outcome) break;
    outcomes.push_back(*outcome);
  }
  return outcomes;
}

Forecaster::Timing Forecaster::time_slowest(const RoundsQuestion& question, const Play& play) {
  const auto scenario_of = [&](std::size_t index) {
    return hostile_scenario(setting_.network, question, slowest_, index);
  };
  // All scouts meet the same losses, so that luck does not choose among them.
  const std::vector<Outcome> scouts = sample(
      most_scouts, work_for_scouting, [&](std::size_t index) { return play(scenario_of(index), seed_); });
  Scenario scenario = scenario_of(std::ranges::max_element(scouts, {}, &Outcome::second) - scouts.begin());
  std::array<std::vector<double>, 2> times;
  const auto trial = [&](std::size_t index) { return play(scenario, Random(seed_, index).bits()); };
  for (const Outcome& outcome : sample(most_trials, work_for_timing, trial)) {
    times[0].push_back(outcome.first);
    times[1].push_back(outcome.second);
  }
  return {std::move(scenario), WaitingTimes(times[0]), WaitingTimes(times[1])};
}

/// The rounds until the spread stays below epsilon, and until it stays below what the schedule needs.
const Forecaster::Timing& Forecaster::agreeing(const protocol::Schedule& schedule) {
  if (agreeing_) return *agreeing_;
  const double needed =
      schedule.levels > 0 ? protocol::gap_to_confirm(setting_.epsilon, schedule.levels) : setting_.epsilon;
  const protocol::Schedule for_ever{endless, 0, schedule.memory};
  const std::uint64_t patience = 10'000 + 10 * std::uint64_t{schedule.memory};
  return agreeing_.emplace(time_slowest(question_, [&](const Scenario& scenario, std::uint64_t seed) {
    Rehearsal rehearsal(setting_, scenario, for_ever, seed, Watch(&deadline_));
    Outcome outcome;
    double least = HUGE_VAL;
    // Old values may widen the spread again, so it goes on for a while.
    for (std::uint64_t idle = 0; static_cast<double>(outcome.slots) <= outcome.second + schedule.memory;
         rehearsal.play_slot()) {
      const auto slots = static_cast<double>(++outcome.slots);
      if (!(rehearsal.spread() < setting_.epsilon)) outcome.first = slots;
      if (!(rehearsal.spread() < needed)) outcome.second = slots;
      idle = rehearsal.spread() < std::max(least, needed) ? 0 : idle + 1;
      least = std::min(least, rehearsal.spread());
      if (idle > patience || outcome.slots == endless) throw OutOfTime();
    }
    return outcome;
  }));
}

/// The check slots until nodes that agree are all confirmed. Only a miss makes up for a dead sender there.
const Forecaster::Timing& Forecaster::confirming(const protocol::Schedule& schedule) {
  if (confirming_) return *confirming_;
  RoundsQuestion question = question_;
  question.lose = std::min(question.lose, question.miss);
  protocol::Schedule for_ever = schedule;
  for_ever.rounds = 0;
  for_ever.check_slots = endless;
  return confirming_.emplace(time_slowest(question, [&](Scenario scenario, std::uint64_t seed) {
    std::ranges::fill(scenario.inputs, question.low);
    Rehearsal rehearsal(setting_, scenario, for_ever, seed, Watch(&deadline_));
    std::uint64_t slots = 0;
    for (; !rehearsal.are_all_confirmed(); rehearsal.play_slot()) {
      if (++slots > most_slots_to_hear + std::uint64_t{100} * schedule.levels) throw OutOfTime();
    }
    return Outcome{static_cast<double>(slots), static_cast<double>(slots), slots};
  }));
}

/// That no node goes without more check packets than it excuses, although f of its links lie. Packets of the
/// last slots may come too late.
double Forecaster::share_heard(const protocol::Schedule& schedule) const {
  const std::uint32_t slots = schedule.check_slots - std::min(schedule.check_slots, question_.lag);
  double share = 1;
  auto link = setting_.links.begin();
  for (NodeId node = 0; node < setting_.network.node_count(); ++node) {
    const std::size_t degree = setting_.network.in_degree(node);
    std::vector<double> by_silent_links(std::min<std::size_t>(schedule.miss, degree) + 1);
    by_silent_links[0] = 1;
    for (std::size_t place = 0; place < degree; ++place) {
      const double silent = chance_of_silence(*link++, slots);
      for (std::size_t count = by_silent_links.size(); count-- > 0;)
        by_silent_links[count] =
            by_silent_links[count] * (1 - silent) + (count > 0 ? by_silent_links[count - 1] * silent : 0);
    }
    share *= std::min(std::accumulate(by_silent_links.begin(), by_silent_links.end(), 0.0), 1.0);
  }
  return share;
}

std::uint32_t Forecaster::rounds(const protocol::Schedule& schedule, double availability) {
  return std::max(agreeing(schedule).second.time_for(share_for_one_phase(availability)), 1U);
}

std::uint32_t Forecaster::check_slots(const protocol::Schedule& schedule, double availability) {
  const double share = share_for_one_phase(availability);
  const auto is_too_few = [&](std::uint32_t slots) {
    protocol::Schedule longer = schedule;
    longer.check_slots = slots;
    return share_heard(longer) < share;
  };
  std::uint32_t enough = question_.lag + most_slots_to_hear;
  if (is_too_few(enough))
    refuse(setting_.network,
           fmt::format(
               "some links deliver too little to be heard in {}; leave them out with {}, or let each node "
               "go without some with {}",
               counted(most_slots_to_hear, "check slot"), option::min_weight.open(), option::miss.open()));
  for (std::uint32_t too_few = 0; too_few + 1 < enough;) {
    const std::uint32_t middle = (too_few + enough) / 2;
    (is_too_few(middle) ? too_few : enough) = middle;
  }
  return schedule.levels > 0 ? std::max(enough, confirming(schedule).second.time_for(share)) : enough;
}

Forecaster::Outcome Forecaster::play_through(const Scenario& scenario, const protocol::Schedule& schedule,
                                             std::uint64_t seed) const {
  Rehearsal rehearsal(setting_, scenario, schedule, seed, Watch(&deadline_));
  for (std::uint32_t slot = 0; slot < schedule.slots(); ++slot) rehearsal.play_slot();
  return {rehearsal.have_all_settled() ? 1.0 : 0.0, rehearsal.are_all_confirmed() ? 1.0 : 0.0,
          schedule.slots()};
}

Forecast Forecaster::forecast(const protocol::Schedule& schedule) {
  const Timing& timing = agreeing(schedule);
  Forecast forecast{timing.first.share_within(schedule.rounds) * share_heard(schedule)};
  if (schedule.levels > 0)
    forecast.confirmed = timing.second.share_within(schedule.rounds) *
                         confirming(schedule).second.share_within(schedule.check_slots);
  if (forecast.settled >= high_share) return forecast;
  const auto share_settled = [&](const std::function<Scenario(std::uint64_t)>& scenario_of) {
    const std::vector<Outcome> outcomes = sample(10 * most_trials, work_for_timing, [&](std::size_t index) {
      const std::uint64_t seed = Random(~seed_, index).bits();
      return play_through(scenario_of(seed), schedule, seed);
    });
    // As if one more had failed, so that a small sample promises less.
    return static_cast<double>(std::ranges::count(outcomes, 1.0, &Outcome::first)) /
           static_cast<double>(outcomes.size() + 1);
  };
  forecast.settled =
      std::max(forecast.settled, share_settled([&](std::uint64_t) { return timing.scenario; }));
  if (forecast.settled < high_share)
    forecast.settled_without_faults =
        share_settled([&](std::uint64_t seed) { return calm_scenario(setting_.network, question_, seed); });
  return forecast;
}

}  // namespace iabc::planning
