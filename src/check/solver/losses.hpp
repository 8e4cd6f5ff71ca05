// Dead nodes. A group of nodes is cleared at once by silencing them all: a split that remains when some of
// them are dead also remains when all are silent, with the dead in neither side. Where the silenced network
// fails or is hard, the group is halved, down to single choices, which are decided exactly.
#pragma once

#include "check/solver/schedule.hpp"

namespace iabc::solver {

/// Every choice of exactly `count` nodes.
LossCase any_losses(const Network& network, std::uint32_t count);
/// For up to `question.lost` nodes, with the fewest last.
std::vector<LossCase> first_loss_cases(const Network& network, const Question& question);

class Losses {
 public:
  /// Keeps references to all but the question. Works off `standing.losses`.
  Losses(const Network& network, const Trust& trust, const Question& question, const SearchOptions& options,
         Standing& standing, const Deadline& deadline);
  ~Losses();

  struct Failure {
    Solution solution;
    std::string method;
  };
  /// Stops early at a choice that fails, which is then no longer open.
  std::optional<Failure> take_turn();
  /// In this process.
  std::uint64_t effort() const { return effort_; }
  /// What the standing had cost when this process took it up.
  std::uint64_t effort_before() const { return effort_before_; }

 private:
  /// The last case, as a network of its own.
  struct Attempt;

  std::optional<Failure> advance();
  std::uint64_t patience(const LossCase& open) const;

  const Network& network_;
  const Trust& trust_;
  Question question_;
  const SearchOptions& options_;
  Standing& standing_;
  const Deadline& deadline_;
  std::unique_ptr<Attempt> attempt_;
  unsigned taken_ = 0;
  std::uint64_t effort_ = 0;
  std::uint64_t effort_before_ = standing_.progress.effort;
  /// What it took of late to prove one choice.
  std::uint64_t effort_of_proof_ = 0;
};

}  // namespace iabc::solver
