#include "simulate/rounds/slow_runs.hpp"

#include <algorithm>
#include <bit>

#include "simulate/rounds/planner.hpp"

namespace iabc::analysis {
namespace {

constexpr int most_plans_without_gain = 12;
constexpr std::uint64_t planning_cost = 6;

RunOptions in_model(const RoundsQuestion& question) {
  auto options = under<RunOptions>(threat_of(question).losing(0));
  options.epsilon = question.epsilon;
  options.threads = 1;
  return options;
}

}  // namespace

SlowRuns::SlowRuns(const Network& network, const RoundsQuestion& question, const Deadline& deadline,
                   std::uint64_t most_rounds)
    : network_(network),
      question_(question),
      deadline_(deadline),
      most_rounds_(most_rounds),
      stage_(network, in_model(question)) {}

RunOptions SlowRuns::options_for(const Start& start) const {
  RunOptions options = in_model(question_);
  options.max_rounds = most_rounds_;
  options.faulty_nodes = start.faulty_nodes;
  for (const NodeId node : start.dead_nodes) options.deaths.push_back({node, 1});
  for (const bool one : start.ones) options.inputs.push_back(one ? question_.high : question_.low);
  return options;
}

Slowness SlowRuns::play(const RunOptions& options) {
  simulation::Run run(stage_, options);
  const RunResult& so_far = run.referee().result();
  // Once states come back, the same faults bring them back for ever. With lag, the old ones must too.
  std::uint64_t same_in_a_row = 0;
  std::vector<double> earlier;
  bool stuck = false;
  run.give_up_at(deadline_);
  const std::uint64_t rounds_between_looks = network_.link_count() < 10'000 ? 16 : 1;
  while (run.referee().wants_another_round() && !stuck &&
         (so_far.rounds == 0 || (so_far.rounds - 1) % rounds_between_looks != 0 || !deadline_.passed()) &&
         run.play_round()) {
    const std::uint64_t idle = so_far.rounds - so_far.last_progress_round;
    same_in_a_row = std::ranges::equal(run.states(), earlier) ? same_in_a_row + 1 : 0;
    stuck = idle > 1 && same_in_a_row > options.lag;
    if (std::has_single_bit(idle) && same_in_a_row == 0)
      earlier.assign(run.states().begin(), run.states().end());
  }
  work_ += 2500 + so_far.rounds * (network_.link_count() + 100) * (options.on_round ? planning_cost : 1);
  const double spread = std::min(run.referee().range().width(), std::numeric_limits<double>::max());
  const Slowness slowness =
      stuck ? Slowness{spread, so_far.last_progress_round, spread} : Slowness{0, so_far.rounds, spread};
  if (slowness > slowest_ || slowest_options_.inputs.empty()) {
    slowest_ = slowness;
    slowest_options_ = options;
    slowest_options_.on_round = nullptr;
    slowest_options_.max_rounds = so_far.rounds;
  }
  return slowness;
}

Slowness SlowRuns::attack(const Start& start) {
  RunOptions options = options_for(start);
  const Slowness greedy = play(options);
  Witness& split = options.split.emplace();
  for (NodeId node = 0; node < start.ones.size(); ++node)
    (start.ones[node] ? split.right : split.left).push_back(node);
  if (split.left.empty() || split.right.empty() || question_.faults == 0) return greedy;
  options.attack = Attack::split;
  return std::max(greedy, play(options));
}

void SlowRuns::plan_from(RunOptions options, const std::function<bool()>& enough) {
  Planner planner(network_, question_);
  options.max_rounds = most_rounds_;
  options.on_round = std::bind_front(&Planner::observe, &planner);
  play(options);
  if (!Planner::covers(question_)) return;
  Slowness best;
  for (int idle = 0; idle < most_plans_without_gain && !enough() && planner.plan(options);) {
    const Slowness slowness = play(options);
    const bool gained = slowness.rounds > best.rounds ||
                        (slowness.rounds == best.rounds && slowness.spread > 1.01 * best.spread);
    idle = gained ? 0 : idle + 1;
    best = std::max(best, slowness);
  }
}

void SlowRuns::report(RoundsResult& result) const {
  using enum RoundsResult::Ending;
  result.worst_seen = slowest_.rounds;
  result.slowest = slowest_options_;
  result.slowest_spread = slowest_.spread;
  result.slowest_ending =
      slowest_.spread < question_.epsilon ? agreed : (slowest_.stuck_at > 0 ? stuck : unfinished);
}

}  // namespace iabc::analysis
