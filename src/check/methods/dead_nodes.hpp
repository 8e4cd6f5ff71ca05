// Dead nodes as removed ones, and witnesses with no more of them than they need.
#pragma once

#include <optional>
#include "check/methods/question.hpp"

namespace iabc::solver {

/// Where the budget is on removals or is nothing, a dead node is one more removed node, and the question that
/// says so is the easier to search. With trust it is not, since a trusted node may die.
Question with_dead_as_removed(const Question& question, const Trust& trust);

/// If deaths and removals leave at most twice the threshold, any halves of the rest ignore each other. Not
/// with trust.
std::optional<Solution> split_too_few_survivors(const Network& network, const Question& question);

/// Takes a solution of `with_dead_as_removed` for one of this question. Dead and removed nodes go to the
/// centre where they can.
Solution with_fewest_dead(const Graph& graph, const Question& question, Solution solution);

}  // namespace iabc::solver
