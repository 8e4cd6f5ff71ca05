// Branch and bound over the nodes' roles. It is complete, and can stop and resume anywhere.
#pragma once

#include "check/methods/branching.hpp"
#include "check/methods/mirrors.hpp"
#include "core/support/deadline.hpp"

namespace iabc::solver {

class Search {
 public:
  enum class Outcome { closed, solved, paused };

  /// Keeps references. The symmetry may be filled in between runs.
  Search(const Graph& graph, const Question& question, const Symmetry& symmetry);

  /// Works on `path` for about `effort` link visits. If paused, `path` is what remains.
  /// `least_size` is a proved lower bound on the members of each side.
  Outcome run(Subproblem& path, int least_size, std::uint64_t effort, const Deadline& deadline);

  const Solution& solution() const { return solution_; }
  std::uint64_t work() const { return assignment_.work(); }

 private:
  bool replay(Subproblem& path, const Deadline& deadline);
  bool enter(std::span<const Decision> path);
  bool backtrack(Subproblem& path);
  bool settle(const Subproblem& path);
  bool close_finished_sides();
  bool no_cheap_side_left(const Deadline& deadline);
  bool large_enough() const;
  void record_solution();

  const Graph& graph_;
  Question question_;
  Assignment assignment_;
  CountBound bound_;
  Branching branching_;
  Mirrors mirrors_;
  int least_size_ = 1;
  int sides_wanted_ = 2;
  NodeId next_cheap_side_test_ = 2;
  /// The assignment's mark before each decision of the path.
  std::vector<std::size_t> marks_;
  /// The path at the last pause, which the assignment still reflects.
  Subproblem paused_at_;
  Solution solution_;
};

}  // namespace iabc::solver
