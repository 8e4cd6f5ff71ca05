#pragma once

#include "check/methods/question.hpp"

namespace iabc::solver {

/// In link visits.
std::uint64_t eigenvectors_cost(const Graph& graph);
/// Rough ones, of the matrix that averages each node's senders: the real parts of the few whose eigenvalues
/// lie furthest to the right, without the constant one.
std::vector<std::vector<float>> leading_eigenvectors(const Graph& graph);

}  // namespace iabc::solver
