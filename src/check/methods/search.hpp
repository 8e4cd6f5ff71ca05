// Branch and bound over the nodes' roles. It is complete, and can stop and resume anywhere.
#pragma once

#include "check/methods/branching.hpp"
#include "check/methods/mirrors.hpp"
#include "core/support/deadline.hpp"

namespace iabc::solver {

class Search {
 public:
  enum class Outcome { closed, solved, paused };

  /// Keeps references. The symmetry may be filled in between runs. `scribe`, unless it is null, gets the
  /// steps of a certificate.
  Search(const Graph& graph, const Question& question, const Symmetry& symmetry, Scribe* scribe = nullptr);

  /// Before any run: it then looks for just one side, with none of these nodes as a member.
  void seek_one_side(std::span<const NodeId> avoided);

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
  bool large_enough();
  void record_solution();

  const Graph& graph_;
  Question question_;
  Scribe* scribe_;
  Assignment assignment_;
  CountBound bound_;
  Branching branching_;
  Mirrors mirrors_;
  int least_size_ = 1;
  int sides_wanted_ = 2;
  NodeId next_cheap_side_test_ = 2;
  /// The assignment's mark before any decision. Empty if even that is refuted.
  std::optional<std::size_t> root_ = 0;
  /// So many decisions were last replayed. The checker has their inferences only in the case of that time.
  std::size_t replayed_ = 0;
  /// The assignment's mark before each decision of the path.
  std::vector<std::size_t> marks_;
  /// The path at the last pause, which the assignment still reflects.
  Subproblem paused_at_;
  Solution solution_;
};

}  // namespace iabc::solver
