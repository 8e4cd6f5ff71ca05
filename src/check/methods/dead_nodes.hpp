// Dead nodes as removed ones, and witnesses with no more of them than they need.
#pragma once

#include "check/methods/question.hpp"

namespace iabc::solver {

/// Where the budget is on removals or is nothing, a dead node is one more removed node, and the question that
/// says so is the easier to search. With trust it is not, since a trusted node may die.
Question with_dead_as_removed(const Question& question, const Trust& trust);

/// Takes a solution of that question for one of this. Dead and removed nodes go to the centre where they can.
Solution with_fewest_dead(const Graph& graph, const Question& question, Solution solution);

}  // namespace iabc::solver
