// The largest eigenvalue of (A + A^T) / 2 over vectors that sum to zero, where A is the adjacency matrix.
#pragma once

#include "solver/question.hpp"
#include "support/deadline.hpp"
#include "support/workers.hpp"

namespace iabc::solver {

/// By Lanczos iteration on the sparse matrix. It approaches from below, so it proves nothing.
double estimate_eigenvalue(const Graph& graph);

/// True only if proved, by a Cholesky factorisation with a margin for rounding.
bool is_eigenvalue_below(const Graph& graph, double bound, Workers& workers, const Deadline& deadline);

}  // namespace iabc::solver
