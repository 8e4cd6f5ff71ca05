// Carries the search's refutations over to their images under the network's symmetry.
//
// A path holds assumptions, and decisions whose first branch came earlier. If there is any solution, take the
// first in the order of the tree. No solution then meets a refuted branch together with the assumptions above
// it. So none meets an image of those either, with or without the sides swapped.
#pragma once

#include "check/methods/assignment.hpp"
#include "check/methods/subproblem.hpp"
#include "check/methods/symmetry.hpp"

namespace iabc::solver {

class Mirrors {
 public:
  /// Keeps references.
  Mirrors(const Symmetry& symmetry, Assignment& assignment) : symmetry_(symmetry), assignment_(assignment) {}

  /// For the last decision of the path: its twins, and with no assumption its whole orbit. Like `reflect`,
  /// false on a contradiction.
  bool extend(std::span<const Decision> path);
  /// For all of the path, under each map.
  bool reflect(std::span<const Decision> path);

 private:
  void index_maps(NodeId node);
  void explain_orbit(const Decision& last, NodeId node);
  bool reflect(std::span<const Decision> path, const Permutation& map, bool swapped);

  const Symmetry& symmetry_;
  Assignment& assignment_;
  /// By node: the maps that take the indexed one there.
  std::vector<std::vector<const Permutation*>> maps_onto_;
  std::optional<NodeId> indexed_;
};

}  // namespace iabc::solver
