#include "check/methods/turn.hpp"

#include <cmath>
#include <utility>

#include "check/methods/core.hpp"
#include "check/methods/eigenvectors.hpp"

namespace iabc::solver {
namespace {

/// Where clause learning has won, its yield was above this; on random networks it stays below half of it.
constexpr double winning_yield = 30;
constexpr std::uint64_t first_effort = 10'000;
/// About a tenth of a second, so that progress and checkpoints stay fresh.
constexpr std::uint64_t greatest_effort = 40'000'000;

/// As many removals in all as one node may hear are local too.
Question with_one_budget(Question question) {
  if (question.relief == Relief::local_removal) question.relief = Relief::removal;
  return question;
}

}  // namespace

Turns::Turns(Workshop& workshop, const Question& question, Standing& standing, const Deadline& deadline)
    : workshop_(workshop),
      question_(question),
      standing_(standing),
      deadline_(deadline),
      spectral_start_(workshop.graph, with_one_budget(question), standing.progress.spectral_attempts) {}

void Turns::take() {
  effort_ = std::min(first_effort << std::min(taken_, 20U), greatest_effort) +
            workshop_.graph.network().link_count();
  workshop_.effort_spent += effort_;
  standing_.progress.effort += effort_;
  if (taken_ == 0) resume_learning();
  for (const auto method :
       {&Turns::try_core, &Turns::try_sizes, &Turns::try_annealing, &Turns::try_local_annealing,
        &Turns::try_spectral_start, &Turns::try_search, &Turns::try_learning}) {
    if (standing_.verdict == Verdict::undecided) (this->*method)();
  }
  ++taken_;
  ++standing_.turns;
}

// In a short slice, setting it up takes too long to leave it for last. So while it does well, most slices
// start with it.
void Turns::resume_learning() {
  Progress& progress = standing_.progress;
  if (progress.lemmas.yield < winning_yield || Random(standing_.turns).chance(0.25)) return;
  progress.learning_credit += greatest_effort;
  try_learning();
}

void Turns::try_core() {
  const Graph& graph = workshop_.graph;
  if (grows_from_clique(graph, question_, standing_.turns)) return standing_.settle("core", std::nullopt);
  // A dense network has too many cliques to try, and the bounds on sizes suit it better.
  if (graph.network().link_count() > 3 * std::uint64_t{graph.size()} * (question_.most_outside() + 2)) return;
  // Each attempt starts afresh, so it waits until it can have twice as much as the last.
  core_credit_ += effort_ / (core_is_gaining_ ? 1 : 24);
  if (core_credit_ < 2 * core_effort_ || core_effort_ > 2 * greatest_effort) return;
  core_effort_ = std::exchange(core_credit_, 0);
  const Reached reached = reach_from_cliques(graph, question_, static_cast<std::int64_t>(core_effort_));
  core_is_gaining_ = reached == Reached::still_going;
  if (reached == Reached::all) standing_.settle("core", std::nullopt);
}

void Turns::try_sizes() {
  const bool was_used = standing_.progress.spectrum_used;
  Sizes sizes;
  if (taken_ == 0) sizes = workshop_.sizes.proved(question_);
  if (sizes.both_fit && !was_used) consider_spectrum();
  if (standing_.progress.spectrum_used != was_used) sizes = workshop_.sizes.proved(question_);
  standing_.progress.least_size = std::max(standing_.progress.least_size, sizes.least);
  if (!sizes.both_fit) standing_.settle(workshop_.sizes.method(question_), std::nullopt);
}

// Eigenvalues are estimated once the other methods have cost about as much, and certified only if they help.
void Turns::consider_spectrum() {
  SizeBound& sizes = workshop_.sizes;
  Progress& progress = standing_.progress;
  const std::uint64_t spent = std::max(workshop_.effort_spent, progress.effort);
  if (!sizes.can_certify() || 2 * spent < sizes.estimate_cost()) return;
  if (!hoped_) hoped_ = sizes.hoped(question_);
  const bool helps = !hoped_->both_fit || hoped_->least > 2 * progress.least_size;
  progress.spectrum_used = !helps;
  if (!helps || (hoped_->both_fit ? spent / 4 : 16 * spent) < sizes.certify_cost(question_)) return;
  try {
    // A factorisation cannot be saved halfway, so slices that are all shorter would never get it done.
    progress.spectrum_used = sizes.certify(question_, workshop_.workers,
                                           progress.spectrum_cut_off < 2 ? deadline_ : deadline_.lifted());
    progress.spectrum_cut_off += progress.spectrum_used ? 0 : 1;
  } catch (const std::bad_alloc&) {
    progress.spectrum_used = true;  // The other methods need far less memory, and carry on.
  }
}

// A split that just misses may be the best that there is, so it earns effort only while the record is young.
std::uint64_t Turns::annealing_share() {
  const std::int64_t miss = annealers_[0].closest_miss();
  if (miss < std::exchange(closest_miss_, miss)) effort_at_record_ = standing_.progress.effort;
  if (standing_.turns < 6) return effort_;
  // Where balls do better than halves, each new start is a fresh chance, until about a second has shown it
  // small.
  const std::int64_t ball_miss = annealers_[0].closest_ball_miss();
  if (ball_miss <= 2 && ball_miss < miss && standing_.progress.effort < 6 * greatest_effort)
    return effort_ / 2;
  if (miss > 3 + question_.budget / 2) return effort_ / 16;
  if (standing_.progress.effort > 8 * effort_at_record_) return effort_ / 12;
  return search_is_stuck() ? effort_ : effort_ / 4;
}

void Turns::try_annealing() {
  const std::size_t threads = effort_ < least_shared_effort ? 1 : workshop_.workers.count();
  while (annealers_.size() < threads) {
    const std::uint64_t stream = annealers_.size() + (std::uint64_t{standing_.turns - taken_} << 32U);
    annealers_.emplace_back(workshop_.graph, with_one_budget(question_), Random(workshop_.seed, stream));
    if (annealers_.size() == 1) annealers_[0].resume(standing_.progress.annealing);
  }
  const std::uint64_t share = annealing_share() / (question_.relief == Relief::local_removal ? 4 : 1);
  std::vector<char> solved(threads);
  workshop_.workers.for_each(threads, [&](std::size_t thread) {
    solved[thread] = annealers_[thread].run(share, deadline_) ? 1 : 0;
  });
  standing_.progress.annealing = annealers_[0].progress();
  if (const auto winner = std::ranges::find(solved, 1); winner != solved.end())
    standing_.settle("annealing", annealers_[winner - solved.begin()].solution());
}

void Turns::try_local_annealing() {
  if (question_.relief != Relief::local_removal) return;
  if (!local_annealer_)
    local_annealer_.emplace(workshop_.graph, question_, Random(~workshop_.seed, standing_.turns));
  if (local_annealer_->run(effort_ / (standing_.turns < 8 || search_is_stuck() ? 1 : 4), deadline_))
    standing_.settle("annealing", local_annealer_->solution());
}

void Turns::try_spectral_start() {
  spectral_credit_ += effort_ / (search_is_stuck() ? 2 : 16);
  if (!workshop_.eigenvectors) {
    const std::uint64_t cost = eigenvectors_cost(workshop_.graph);
    if (spectral_credit_ < cost || deadline_.passed()) return;
    spectral_credit_ -= cost;
    workshop_.eigenvectors = leading_eigenvectors(workshop_.graph);
  }
  auto solution = spectral_start_.run(*workshop_.eigenvectors, std::exchange(spectral_credit_, 0), deadline_);
  standing_.progress.spectral_attempts = spectral_start_.attempts();
  if (solution) standing_.settle("spectral start", std::move(solution));
}

void Turns::try_search() {
  Explorer& explorer = workshop_.explorer != nullptr && effort_ >= least_shared_effort ? *workshop_.explorer
                                                                                       : workshop_.threads;
  const double before = share_left(standing_.open);
  auto solution = explorer.explore({question_, standing_.progress.least_size, effort_, symmetry_pays()},
                                   standing_.open, deadline_);
  const double gain = before > 0 ? 1 - share_left(standing_.open) / before : 1;
  search_pace_ =
      (search_pace_ + gain * static_cast<double>(standing_.progress.effort) / static_cast<double>(effort_)) /
      2;
  if (solution || standing_.open.empty()) standing_.settle("search", std::move(solution));
}

void Turns::try_learning() try {
  const double yield = learner_ ? learner_->yield() : standing_.progress.lemmas.yield;
  const double promise = yield > 0 ? std::clamp(std::pow(yield / winning_yield, 3), 1.0 / 32, 2.0) : 1.0 / 8;
  std::uint64_t& credit = standing_.progress.learning_credit;
  // It runs on one worker while the others wait.
  const unsigned workers = workshop_.explorer != nullptr ? 8 : workshop_.workers.count();
  credit += static_cast<std::uint64_t>(static_cast<double>(effort_) * promise /
                                       (search_pace_ > 0.25 ? 3 : 1) / workers);
  if (deadline_.passed() || (!symmetry_pays() && yield == 0) || workshop_.is_short_of_memory) return;
  if (!learner_) {
    const auto cost = Learner::setup_cost(workshop_.graph, question_);
    if (!cost || credit < 2 * *cost) return;
    credit -= *cost;
    learner_ = std::make_unique<Learner>(workshop_.graph, question_, workshop_.threads.symmetry(deadline_),
                                         standing_.progress.least_size);
    if (workshop_.is_checkpointed) learner_->remember_in(standing_.progress.lemmas);
  }
  if (credit < least_shared_effort) return;
  for (const NodeId node : refuted_members(standing_.open)) learner_->exclude(node);
  const Verdict verdict = learner_->run(std::exchange(credit, 0), deadline_);
  if (verdict != Verdict::undecided)
    standing_.settle("clause learning",
                     verdict == Verdict::fails ? std::optional(learner_->solution()) : std::nullopt);
} catch (const std::bad_alloc&) {
  learner_.reset();
  standing_.progress.lemmas = {};
  workshop_.is_short_of_memory = true;
}

}  // namespace iabc::solver
