// Chooses what the search decides next. Any choice is sound.
//
// Each side gets a member first. From then on the choice is the node that would strain a side most by joining
// it: if it joins, that spends the budget, and if not, its receivers are strained in turn. On a narrow
// network this sweeps from one end of a group to the next, without ever looking inside.
#pragma once

#include "check/methods/count_bound.hpp"
#include "check/methods/subproblem.hpp"

namespace iabc::solver {

class Branching {
 public:
  /// Keeps references.
  Branching(const Graph& graph, const Question& question, Assignment& assignment, const CountBound& bound);

  /// With trust or local removals, the inferences take the dead to be known. So those are chosen first.
  std::optional<Decision> choose_death_in_advance();
  /// After the bound has been tightened. Empty if the assignment is as good as a solution.
  std::optional<Decision> choose(int sides_wanted);

 private:
  Decision choose_first_member();
  std::optional<Decision> choose_relief(bool only_if_tight) const;
  Decision choose_death() const;
  std::optional<Decision> choose_costly_node();
  /// The most strained of the nodes that may join the side, and its strain.
  std::pair<float, NodeId> most_strained(int side);

  const Graph& graph_;
  Question question_;
  Assignment& assignment_;
  const CountBound& bound_;
  std::vector<float> strains_;
};

}  // namespace iabc::solver
