// Turns the user's questions into the solver's, and its solutions into verified witnesses.
#pragma once

#include <functional>

#include "solver/checkpoint.hpp"

namespace iabc::solver {

class Checker {
 public:
  /// Keeps references to its arguments.
  Checker(const Network& network, const SearchOptions& options, Explorer* explorer = nullptr)
      : network_(network), options_(options), schedule_(network, options, explorer) {}

  CheckResult check(std::uint32_t faults, Model model);
  ToleranceResult tolerance(Model model);
  RobustnessResult robustness(RobustnessGoal goal);

 private:
  using Ladder = std::function<Question(std::uint32_t level)>;
  /// Levels up to `proved` hold, and those above `at_most` fail.
  struct Bracket {
    std::uint32_t proved;
    std::uint32_t at_most;
  };

  Bracket narrow(Bracket bracket, const Ladder& ladder, const char* quantity);
  void bisect(Bracket& bracket, const Ladder& ladder, Verdict if_undecided);
  Witness fault_witness(std::uint32_t faults, Model model);
  Witness robustness_witness(std::uint32_t r, std::uint32_t s);
  void resume(const std::function<std::string()>& task);
  void save();
  /// Reports progress and saves the checkpoint, when they are due.
  void pulse(const std::function<std::string()>& describe);

  const Network& network_;
  const SearchOptions& options_;
  Schedule schedule_;
  std::optional<Checkpoint> checkpoint_;
  double next_report_seconds_ = 1;
  double saved_at_seconds_ = 0;
};

}  // namespace iabc::solver
