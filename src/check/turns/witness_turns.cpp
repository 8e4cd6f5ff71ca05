// The methods that look for a witness, and can prove nothing.
#include <utility>

#include "check/methods/eigenvectors.hpp"
#include "check/methods/local_annealer.hpp"
#include "check/methods/spectral_start.hpp"
#include "check/turns/turn.hpp"

namespace iabc::solver {
namespace {

/// As many removals in all as one node may hear are local too.
Question with_one_budget(Question question) {
  if (question.relief == Relief::local_removal) question.relief = Relief::removal;
  return question;
}

class AnnealingPlayer : public Player {
  void play(Turn& turn) override {
    const std::size_t threads = turn.effort < least_shared_effort ? 1 : turn.workshop.workers.count();
    while (annealers_.size() < threads) {
      const std::uint64_t stream =
          annealers_.size() + (std::uint64_t{turn.standing.turns - turn.taken} << 32U);
      annealers_.emplace_back(turn.workshop.graph, with_one_budget(turn.question),
                              Random(turn.workshop.seed, stream));
      if (annealers_.size() == 1) annealers_[0].resume(turn.standing.progress.annealing);
    }
    const std::uint64_t share =
        annealing_share(turn) / (turn.question.relief == Relief::local_removal ? 4 : 1);
    std::vector<char> solved(threads);
    turn.workshop.workers.for_each(threads, [&](std::size_t thread) {
      solved[thread] = annealers_[thread].run(share, turn.deadline) ? 1 : 0;
    });
    turn.standing.progress.annealing = annealers_[0].progress();
    if (const auto winner = std::ranges::find(solved, 1); winner != solved.end())
      turn.standing.settle("annealing", annealers_[winner - solved.begin()].solution());
  }

  // A split that just misses may be the best that there is, so it earns effort only while the record is
  // young.
  std::uint64_t annealing_share(Turn& turn) {
    const std::int64_t miss = annealers_[0].closest_miss();
    if (miss < std::exchange(closest_miss_, miss)) effort_at_record_ = turn.standing.progress.effort;
    if (turn.standing.turns < 6) return turn.effort;
    // Where balls do better than halves, each new start is a fresh chance, until about a second has shown it
    // small.
    const std::int64_t ball_miss = annealers_[0].closest_ball_miss();
    if (ball_miss <= 2 && ball_miss < miss && turn.standing.progress.effort < 6 * greatest_effort)
      return turn.effort / 2;
    if (miss > 3 + turn.question.budget / 2) return turn.effort / 16;
    if (turn.standing.progress.effort > 8 * effort_at_record_) return turn.effort / 8;
    return turn.search_is_stuck() ? turn.effort : turn.effort / 4;
  }

  std::vector<Annealer> annealers_;
  std::int64_t closest_miss_ = std::numeric_limits<std::int64_t>::max();
  std::uint64_t effort_at_record_ = 0;
};

class LocalAnnealingPlayer : public Player {
  void play(Turn& turn) override {
    if (!annealer_)
      annealer_.emplace(turn.workshop.graph, turn.question.without_losses(),
                        Random(~turn.workshop.seed, turn.standing.turns));
    if (annealer_->run(turn.effort / (turn.standing.turns < 8 || turn.search_is_stuck() ? 1 : 4),
                       turn.deadline))
      turn.standing.settle("annealing", annealer_->solution());
  }

  std::optional<LocalAnnealer> annealer_;
};

class SpectralStartPlayer : public Player {
  void resume(Turn& turn) override {
    start_.emplace(turn.workshop.graph, with_one_budget(turn.question.without_losses()),
                   turn.standing.progress.spectral_attempts);
  }

  void play(Turn& turn) override {
    credit_ += turn.effort / (turn.search_is_stuck() ? 2 : 16);
    if (!turn.workshop.eigenvectors) {
      const std::uint64_t cost = eigenvectors_cost(turn.workshop.graph);
      if (credit_ < cost || turn.deadline.passed()) return;
      credit_ -= cost;
      turn.workshop.eigenvectors = leading_eigenvectors(turn.workshop.graph);
    }
    auto solution = start_.value().run(*turn.workshop.eigenvectors, std::exchange(credit_, 0), turn.deadline);
    turn.standing.progress.spectral_attempts = start_.value().attempts();
    if (solution) turn.standing.settle("spectral start", std::move(solution));
  }

  std::optional<SpectralStart> start_;
  /// Effort that is saved up for the first step.
  std::uint64_t credit_ = 0;
};

}  // namespace

const MethodEntry method::annealing{make_player<AnnealingPlayer>};
const MethodEntry method::local_annealing{
    .make = make_player<LocalAnnealingPlayer>,
    .applies = [](const Question& question) { return question.relief == Relief::local_removal; }};
const MethodEntry method::spectral_start{make_player<SpectralStartPlayer>};

}  // namespace iabc::solver
