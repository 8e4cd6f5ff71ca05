#include <cmath>
#include <utility>

#include "check/methods/learner.hpp"
#include "check/turns/turn.hpp"

namespace iabc::solver {
namespace {

constexpr Proof by_learning{"clause learning", every_split_is_ruled_out};
/// Where clause learning has won, its yield was above this; on random networks it stays below half of it.
constexpr double winning_yield = 30;

class LearningPlayer : public Player {
  // In a short slice, setting it up takes too long to leave it for last. So while it does well, most slices
  // start with it.
  void resume(Turn& turn) override {
    Progress& progress = turn.standing.progress;
    if (progress.lemmas.yield < winning_yield || Random(turn.standing.turns).chance(0.25)) return;
    progress.learning_credit += greatest_effort;
    play(turn);
  }

  void play(Turn& turn) override try {
    const double yield = learner_ ? learner_->yield() : turn.standing.progress.lemmas.yield;
    const double promise =
        yield > 0 ? std::clamp(std::pow(yield / winning_yield, 3), 1.0 / 64, 2.0) : 1.0 / 8;
    std::uint64_t& credit = turn.standing.progress.learning_credit;
    // It runs on one worker while the others wait.
    const unsigned workers = turn.workshop.explorer != nullptr ? 8 : turn.workshop.workers.count();
    credit += static_cast<std::uint64_t>(static_cast<double>(turn.effort) * promise /
                                         (turn.search_pace > 0.25 ? 3 : 1) / workers);
    if (turn.deadline.passed() || (!turn.symmetry_pays() && yield == 0) || turn.workshop.is_short_of_memory)
      return;
    if (!learner_) {
      const auto cost = Learner::setup_cost(turn.workshop.graph, turn.question);
      if (!cost || credit < 2 * *cost) return;
      credit -= *cost;
      learner_ = std::make_unique<Learner>(turn.workshop.graph, turn.question,
                                           turn.workshop.threads.symmetry(turn.deadline),
                                           turn.standing.progress.least_size);
      if (turn.workshop.is_checkpointed) learner_->remember_in(turn.standing.progress.lemmas);
    }
    if (credit < least_shared_effort) return;
    for (const NodeId node : refuted_members(turn.standing.open)) learner_->exclude(node);
    const Verdict verdict = learner_->run(std::exchange(credit, 0), turn.deadline);
    if (verdict != Verdict::undecided)
      turn.standing.settle(by_learning.name,
                           verdict == Verdict::fails ? std::optional(learner_->solution()) : std::nullopt);
  } catch (const std::bad_alloc&) {
    learner_.reset();
    turn.standing.progress.lemmas = {};
    turn.workshop.is_short_of_memory = true;
  }

  std::unique_ptr<Learner> learner_;
};

}  // namespace

const MethodEntry method::learning{make_player<LearningPlayer>,
                                   {&by_learning, 1},
                                   [](const Question& question) { return question.lost == 0; }};

}  // namespace iabc::solver
