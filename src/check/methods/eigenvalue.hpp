// Largest eigenvalues over the vectors that sum to zero. A is the adjacency matrix, and P takes off a
// vector's mean.
#pragma once

#include "check/methods/question.hpp"
#include "core/support/deadline.hpp"
#include "core/support/workers.hpp"

namespace iabc::solver {

enum class Matrix {
  symmetric_part,  ///< (A + A^T) / 2
  squared,         ///< A P A^T, whose eigenvalue is the square of the largest singular value of P A P
};

/// By Lanczos iteration on the sparse matrix. It approaches from below, so it proves nothing.
double estimate_eigenvalue(const Graph& graph, Matrix matrix);

/// True only if proved, by a Cholesky factorisation with a margin for rounding.
bool is_eigenvalue_below(const Graph& graph, Matrix matrix, double bound, Workers& workers,
                         const Deadline& deadline);

}  // namespace iabc::solver
