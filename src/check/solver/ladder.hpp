// Questions that get harder to pass level by level, and the search for the highest that holds.
#pragma once

#include <functional>

#include "check/solver/schedule.hpp"

namespace iabc::solver {

class Ladder {
 public:
  using Levels = std::function<Question(std::uint32_t level)>;

  /// Levels up to `proved` hold, and those above `at_most` fail. Takes in what the schedule knows already.
  Ladder(Schedule& schedule, Levels levels, std::uint32_t proved, std::uint32_t at_most);

  ~Ladder();

  std::uint32_t proved() const { return proved_; }
  std::uint32_t at_most() const { return at_most_; }
  bool is_exact() const { return proved_ >= at_most_; }
  /// Spent on the lowest open level.
  std::uint64_t effort() const { return effort_at(proved_ + 1); }

  /// Gives a turn to the end that has had less, and a little to levels between.
  void step();
  /// The same for the lower end alone.
  void step_up();

 private:
  std::uint64_t effort_at(std::uint32_t level) const;
  Verdict try_level(std::uint32_t level);
  void bisect(Verdict if_undecided, std::uint64_t most_effort);

  Schedule& schedule_;
  Levels levels_;
  std::uint32_t proved_;
  std::uint32_t at_most_;
  std::vector<std::uint32_t> open_levels_;
};

}  // namespace iabc::solver
