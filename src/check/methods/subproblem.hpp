#pragma once

#include <optional>
#include <vector>

#include "check/methods/question.hpp"

namespace iabc::solver {

struct Decision {
  NodeId node = 0;
  Roles taken = 0;
  /// The branch still to be searched afterwards; 0 if there is none.
  Roles alternative = 0;
  /// The branch that came before this one, here or in another subproblem; 0 if there is none, or it is not
  /// known.
  Roles refuted = 0;

  bool is_assumption() const { return refuted == 0; }
  Decision second_branch() const { return {node, alternative, 0, taken}; }
};

/// A path into the search tree. It stands for everything below its end and below its alternatives, so
/// the empty path is the whole question. Threads, MPI ranks and checkpoints all exchange these.
using Subproblem = std::vector<Decision>;

/// Takes away the alternative nearest the root, which is likely the largest.
std::optional<Subproblem> split_off(Subproblem& path);

/// Splits until there are `wanted` subproblems or none can be split.
void split_into(std::vector<Subproblem>& open, std::size_t wanted);

/// Nodes that the search has proved to be members in no solution.
std::vector<NodeId> refuted_members(const std::vector<Subproblem>& open);

/// A guess at the share of the tree that is left. Only its changes mean anything.
double share_left(const std::vector<Subproblem>& open);

}  // namespace iabc::solver
