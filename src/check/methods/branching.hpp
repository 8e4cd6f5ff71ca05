// Chooses what the search decides next. Any choice is sound.
//
// Each side gets a member first. From then on the choice is the node that would strain a side most by joining
// it: if it joins, that spends the budget, and if not, its receivers are strained in turn. On a narrow
// network this sweeps from one end of a group to the next, without ever looking inside.
#pragma once

#include "check/methods/branching_style.hpp"
#include "check/methods/count_bound.hpp"
#include "check/methods/strides.hpp"
#include "check/methods/subproblem.hpp"

namespace iabc::solver {

class Branching {
 public:
  /// Keeps references.
  Branching(const Graph& graph, const Question& question, Assignment& assignment, CountBound& bound);

  /// With trust or local removals, the inferences take the dead to be known. So those are chosen first.
  std::optional<Decision> choose_death_in_advance();
  /// After the bound has been tightened. Empty if the assignment is as good as a solution. One with no
  /// alternative is a dead end at that member.
  std::optional<Decision> choose(int sides_wanted);

 private:
  Decision choose_first_member();
  std::optional<Decision> choose_relief(bool only_if_tight) const;
  Decision choose_death() const;
  std::optional<Decision> choose_costly_node();
  /// The most strained of the nodes that may join the side, and its strain in links.
  std::pair<float, NodeId> most_strained(int side);

  const Graph& graph_;
  Question question_;
  Assignment& assignment_;
  CountBound& bound_;
  BranchingStyle style_;
  std::optional<Strides> strides_;
  /// By node.
  std::vector<int> strains_;
  std::vector<int> strains_of_degrees_;
  /// By slot: what it adds to its receivers' strain, and to its own.
  std::vector<int> passed_on_, own_;
};

}  // namespace iabc::solver
