#include "harden/repair/cheapest.hpp"

#include <deque>

#include "core/support/workers.hpp"
#include "harden/repair/core_search.hpp"
#include "harden/repair/growth.hpp"
#include "harden/repair/local_search.hpp"
#include "harden/repair/pairing.hpp"
#include "harden/repair/patience.hpp"
#include "harden/repair/prover.hpp"

namespace iabc::hardening {
namespace {

constexpr std::size_t most_candidates_to_thin = 2000;

/// One thread's two searches. On a large network most of the time goes to the core, until the cuts beat it.
class Searcher {
 public:
  Searcher(Problem& problem, std::uint64_t stream)
      : problem_(problem),
        by_cuts_(problem, Random(problem.options().search.seed, stream)),
        by_core_(problem, Random(~problem.options().search.seed, stream)),
        prefers_core_(!problem.is_small()) {}

  bool is_starting() const { return prefers_core_ && has_core_ && !by_core_.has_arrived(); }

  void run(double seconds, const Deadline& deadline) {
    has_core_ = has_core_ && by_core_.run(deadline.within(seconds * (prefers_core_ ? 0.9 : 0.1)));
    const Cost before = problem_.best_cost();
    by_cuts_.run(deadline.within(seconds * (!has_core_ ? 1 : (prefers_core_ ? 0.1 : 0.9))));
    if (by_cuts_.least_cost() < before) prefers_core_ = false;
  }

 private:
  Problem& problem_;
  LocalSearch by_cuts_;
  CoreSearch by_core_;
  bool prefers_core_;
  bool has_core_ = true;
};

/// The two ways to raise the lower bound, by turns.
class Bounder {
 public:
  explicit Bounder(Problem& problem)
      : problem_(problem),
        pairing_(problem),
        proves_(Prover::suits(problem)),
        pairs_(Pairing::suits(problem)) {}

  bool has_work() const { return proves_ || pairs_; }
  void run(double seconds, const Deadline& deadline) {
    if (proves_ && !prover_) prover_.emplace(problem_);
    proves_ = proves_ && prover_ && prover_->run(deadline.within(pairs_ ? seconds / 3 : seconds));
    pairs_ = pairs_ && pairing_.run(deadline.within(2 * seconds / 3));
  }

 private:
  Problem& problem_;
  std::optional<Prover> prover_;
  Pairing pairing_;
  bool proves_;
  bool pairs_;
};

std::string state_of(const Problem& problem) {
  const std::string bound = fmt::format("lower bound {}", problem.costs().at_most(problem.lower_bound()));
  return problem.is_solved()
             ? fmt::format("best so far {}, {}", problem.costs().nearest(problem.best_cost()), bound)
             : "nothing yet, " + bound;
}

bool needs_most_candidates(const Problem& problem) {
  const std::size_t count = problem.candidates().size();
  return count <= most_candidates_to_thin && problem.is_solved() &&
         count <= 3 * problem.best().value_or(Choice()).size();
}

}  // namespace

std::optional<solver::Solution> find_first_solution(Problem& problem) {
  if (problem.judge({}, 16, 1).verdict == Verdict::holds) return std::nullopt;
  Random random(problem.options().search.seed);
  const auto grown = grow_from_core(problem, safe_senders(problem.question()), random);
  if (grown) problem.judge(grown->choice, 24, 1);
  if (problem.is_solved() || problem.is_sampled() || (grown && problem.is_unrestricted()))
    return std::nullopt;
  // Links only help, so if all of them together fail, nothing works.
  Judgement fullest =
      problem.judge(problem.every_candidate(), problem.options().max_degree ? 16 : any_effort, 1);
  return fullest.verdict == Verdict::fails ? std::optional(std::move(fullest.roles)) : std::nullopt;
}

HardenResult::Ending find_cheapest(Problem& problem, const Deadline& enough) {
  using enum HardenResult::Ending;
  Workers workers(problem.options().search.threads);
  if (problem.beats_best(problem.lower_bound()) && needs_most_candidates(problem)) {
    const Deadline share = enough.within(std::min(enough.remaining_seconds() / 2, least_idle_seconds));
    workers.for_each(2, [&](std::size_t job) { thin_out(problem, job == 0, share); });
  }
  std::deque<Searcher> searchers;
  Bounder bounder(problem);
  for (double seconds = 0.02; problem.beats_best(problem.lower_bound());
       seconds = std::min(2 * seconds, 0.5)) {
    const bool is_solved = problem.is_solved();
    const Deadline& deadline = is_solved ? enough : problem.deadline();
    const bool may_stall = is_solved && (searchers.empty() || !searchers[0].is_starting());
    const auto ending =
        ending_of(problem, deadline, may_stall ? std::optional(problem.progress_seconds()) : std::nullopt);
    if (ending != finished || problem.candidates().empty()) return ending;
    while (searchers.size() < workers.count()) searchers.emplace_back(problem, searchers.size());
    workers.for_each(searchers.size(), [&](std::size_t job) {
      // The last thread sees to the lower bound, with half of its time if it is the only one.
      const bool proves = job + 1 == searchers.size() && bounder.has_work();
      if (!proves || job == 0) searchers[job].run(proves ? seconds / 2 : seconds, deadline);
      if (proves && !problem.is_finished()) bounder.run(job == 0 ? seconds / 2 : seconds, deadline);
    });
    report_progress(problem, state_of(problem));
  }
  return finished;
}

}  // namespace iabc::hardening
