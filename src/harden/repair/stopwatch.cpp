#include "harden/repair/stopwatch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "simulate/rounds/planner.hpp"

namespace iabc::hardening {
namespace {

constexpr std::size_t most_known_attacks = 6;
/// A search for a limit on rounds comes back to the bottlenecks that it forgets.
constexpr std::size_t most_known_attacks_if_small = 16;
constexpr int plans_for_each_attack = 2;
constexpr double blend_power = 6;
/// A timing's runs are cut off at about so many values received, and their rate is carried forward.
constexpr std::uint64_t most_run_work = 1'000'000;
constexpr std::size_t rounds_sampled = 16;

double rounds_implied(const analysis::Slowness& slowness, const RoundsQuestion& question) {
  const double width = std::log(question.high / 2 - question.low / 2) + std::log(2.0);
  const double gained = std::max(width - std::log(std::max(slowness.spread, question.epsilon / 4)), 1e-9);
  return static_cast<double>(slowness.rounds) * std::max(width - std::log(question.epsilon), 0.0) / gained;
}

}  // namespace

RoundsQuestion rounds_question(const Goal& goal, const HardenOptions& options) {
  RoundsQuestion question = under(goal.threat, RoundsQuestion{0, options.epsilon, options.low, options.high});
  question.improving_seconds = 0.2;
  question.good_enough = options.rounds.value_or(0);
  return question;
}

Speed Stopwatch::audit(const Choice& choice, const Deadline& deadline, bool wants_proof,
                       std::uint64_t too_slow) {
  const Speed first = search(choice, deadline, wants_proof, too_slow);
  if (first.is_proved() || !first.agreed || first.estimate() > question_.good_enough) return first;
  // Of many choices, the one that passes is often one whose slow runs were missed.
  Speed second = search(choice, deadline, false, too_slow);
  second.proved = first.proved;
  return second.worst_seen > first.worst_seen ? second : first;
}

Speed Stopwatch::search(const Choice& choice, const Deadline& deadline, bool wants_proof,
                        std::uint64_t too_slow) {
  const Network network = problem_.network_with(choice);
  SearchOptions limits = problem_.options().search;
  limits.time_limit_seconds = deadline.remaining_seconds();
  limits.on_progress = nullptr;
  limits.seed += audits_++;
  RoundsResult found = analysis::rounds_of_passing(network, question_, limits, wants_proof, too_slow);
  analysis::SlowRuns runs(links_that_count(network, question_.model), question_, deadline);
  // In the node-local model, new links may have given a node too many of an old attack's faulty senders.
  for (std::size_t index = 0; index < attacks_.size() && !has_local_nodes(question_.model); ++index) {
    runs.plan_from(attacks_[index], [&, plans = 0]() mutable {
      return deadline.passed() || plans++ == 2 * plans_for_each_attack;
    });
  }
  if (runs.slowest().rounds > found.worst_seen) runs.report(found);
  const bool keeps_more = problem_.is_small() && problem_.options().rounds;
  if (attacks_.size() == (keeps_more ? most_known_attacks_if_small : most_known_attacks))
    attacks_.erase(attacks_.begin());
  attacks_.push_back(found.slowest);
  return {found.worst_seen, found.slowest_ending == RoundsResult::Ending::agreed,
          found.proved,     question_.epsilon,
          question_.low,    question_.high};
}

Timing Stopwatch::time(const Choice& choice, const Deadline& deadline) const {
  const Network network = problem_.network_with(choice);
  Timing timing;
  for (const RunOptions& attack : attacks_) {
    analysis::SlowRuns runs(links_that_count(network, question_.model), question_, deadline,
                            std::max<std::uint64_t>(most_run_work / (network.link_count() + 100), 200));
    runs.plan_from(attack, [plans = 0]() mutable { return plans++ == plans_for_each_attack; });
    const double rounds = rounds_implied(runs.slowest(), question_);
    timing.blend += std::pow(rounds, blend_power) / static_cast<double>(attacks_.size());
    if (rounds < timing.rounds) continue;
    timing.rounds = rounds;
    timing.slowest = runs.slowest_options();
  }
  timing.blend = std::pow(timing.blend, 1 / blend_power);
  return timing;
}

// One more value is kept at the receiver: the new one, or the trimmed one that it displaces. The run's
// derivatives say what that move is worth.
std::vector<double> Stopwatch::promise(const Choice& choice, const RunOptions& slowest) const {
  const Network whole = problem_.network_with(choice);
  const Network& network = links_that_count(whole, question_.model);
  analysis::Planner planner(network, question_);
  RunOptions run = slowest;
  run.on_round = std::bind_front(&analysis::Planner::observe, &planner);
  simulate(network, run);
  std::vector<double> gains(problem_.candidates().size());
  if (!planner.plan(run)) return gains;
  std::vector<double> heard;
  const std::size_t rounds = planner.worths().size();
  for (std::size_t round = 1; round < rounds; round += rounds / rounds_sampled + 1) {
    const std::vector<double>& before = planner.states_after(round - 1);
    const std::vector<double>& after = planner.states_after(round);
    const std::vector<double>& worths = planner.worths()[round];
    const double scale = std::inner_product(worths.begin(), worths.end(), after.begin(), 0.0);
    for (NodeId node = 0; node < problem_.size() && scale > 0; ++node) {
      if (worths[node] == 0) continue;
      heard.clear();
      for (const NodeId sender : network.senders(node)) heard.push_back(before[sender]);
      std::ranges::sort(heard);
      const std::size_t trimmed = std::min<std::size_t>(question_.faults, heard.size() / 2);
      const double weight = worths[node] / scale / static_cast<double>(heard.size() - 2 * trimmed + 2);
      for (const auto [sender, candidate] : problem_.offers_to(node)) {
        const double kept =
            trimmed == 0 ? before[sender]
                         : std::clamp(before[sender], heard[trimmed - 1], heard[heard.size() - trimmed]);
        // A value that is trimmed today may be kept once a second link joins it.
        gains[candidate] -= weight * (0.8 * kept + 0.2 * before[sender] - after[node]);
      }
    }
  }
  for (double& gain : gains) gain = std::isfinite(gain) ? gain : 0;
  return gains;
}

}  // namespace iabc::hardening
