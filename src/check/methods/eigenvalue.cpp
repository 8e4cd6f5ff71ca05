#include "check/methods/eigenvalue.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <limits>

#include "core/support/random.hpp"

namespace iabc::solver {
namespace {

using Eigen::Index;

/// For each node, the sum over its senders, or over its receivers.
Eigen::VectorXd neighbour_sums(const Graph& graph, bool senders, const Eigen::VectorXd& vector) {
  Eigen::VectorXd sums(vector.size());
  for (NodeId node = 0; node < graph.size(); ++node) {
    double sum = 0;
    for (const NodeId other : senders ? graph.senders(node) : graph.receivers(node)) sum += vector[other];
    sums[node] = sum;
  }
  return sums;
}

Eigen::VectorXd multiply(const Graph& graph, Matrix matrix, const Eigen::VectorXd& vector) {
  const Eigen::VectorXd transposed = neighbour_sums(graph, false, vector);
  if (matrix == Matrix::symmetric_part) return (neighbour_sums(graph, true, vector) + transposed) / 2;
  return neighbour_sums(graph, true, transposed.array() - transposed.mean());
}

void subtract_column(const Graph& graph, Matrix matrix, NodeId node, Eigen::Ref<Eigen::VectorXd> column) {
  if (matrix == Matrix::symmetric_part) {
    for (const NodeId sender : graph.senders(node)) column[sender] -= 0.5;
    for (const NodeId receiver : graph.receivers(node)) column[receiver] -= 0.5;
    return;
  }
  std::vector<std::int64_t> common(graph.size());
  for (const NodeId sender : graph.senders(node)) {
    for (const NodeId other : graph.receivers(sender)) ++common[other];
  }
  for (NodeId other = 0; other < graph.size(); ++other)
    column[other] -= static_cast<double>(common[other]) -
                     static_cast<double>(graph.degree(node)) * graph.degree(other) / graph.size();
}

/// Left-looking and in tiles, so that it can be shared between threads and abandoned quickly.
bool has_cholesky_factor(Eigen::MatrixXd& matrix, Workers& workers, const Deadline& deadline) {
  constexpr Index panel = 96;
  constexpr Index tile = 384;
  const Index size = matrix.rows();
  for (Index start = 0; start < size; start += panel) {
    const Index width = std::min(panel, size - start);
    const auto done = matrix.block(start, 0, width, start);
    auto corner = matrix.block(start, start, width, width);
    corner.noalias() -= done * done.transpose();
    const Eigen::LLT<Eigen::MatrixXd> factor(corner);
    if (factor.info() != Eigen::Success || !factor.matrixLLT().allFinite()) return false;
    workers.for_each(static_cast<std::size_t>((size - start - width + tile - 1) / tile),
                     [&](std::size_t job) {
                       if (deadline.passed()) return;
                       const Index top = start + width + static_cast<Index>(job) * tile;
                       const Index height = std::min(tile, size - top);
                       auto below = matrix.block(top, start, height, width);
                       below.noalias() -= matrix.block(top, 0, height, start) * done.transpose();
                       factor.matrixU().solveInPlace<Eigen::OnTheRight>(below);
                     });
    if (deadline.passed()) return false;
  }
  return true;
}

}  // namespace

double estimate_eigenvalue(const Graph& graph, Matrix matrix) {
  const Index size = graph.size();
  // Dense networks get fewer steps; a poor estimate only costs a second factorisation.
  const Index most_steps =
      std::min<Index>(size - 1, graph.network().link_count() > 2'000'000 ? 30 : (size > 300 ? 90 : 40));
  Random random(1);
  Eigen::VectorXd current = Eigen::VectorXd::NullaryExpr(size, [&] { return random.unit(); });
  current = (current.array() - current.mean()).matrix().normalized();
  Eigen::VectorXd previous = Eigen::VectorXd::Zero(size);
  Eigen::VectorXd diagonal(most_steps);
  Eigen::VectorXd beside(most_steps);
  Index steps = 0;
  for (double length = 0; steps < most_steps;) {
    Eigen::VectorXd next = multiply(graph, matrix, current) - length * previous;
    diagonal[steps] = next.dot(current);
    next -= diagonal[steps] * current;
    next.array() -= next.mean();
    beside[steps++] = length = next.norm();
    if (length < 1e-7) break;
    previous = current;
    current = next / length;
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> tridiagonal;
  tridiagonal.computeFromTridiagonal(diagonal.head(steps), beside.head(steps - 1), Eigen::EigenvaluesOnly);
  return tridiagonal.eigenvalues().maxCoeff();
}

bool is_eigenvalue_below(const Graph& graph, Matrix matrix, double bound, Workers& workers,
                         const Deadline& deadline) {
  // With M the matrix and r its row means, the matrix bound * I - M + r 1^T + 1 r^T + c 1 1^T has the
  // form bound * I - M on vectors that sum to zero, for any r and c. So positive definite proves the bound.
  const Index size = graph.size();
  const auto nodes = static_cast<double>(size);
  const Eigen::VectorXd means = multiply(graph, matrix, Eigen::VectorXd::Ones(size)) / nodes;
  const double lift = (std::abs(bound) + 1) / nodes - means.mean();
  // A factorisation that succeeds in floating point is exact for a matrix within n * epsilon * trace of this
  // one (Demmel's bound). The factor 8 also covers the rounding of the entries.
  const double parallel = graph.network().most_parallel();
  const double greatest_entry = matrix == Matrix::squared ? nodes * parallel * parallel : parallel;
  const double margin =
      8 * nodes * nodes * std::numeric_limits<double>::epsilon() * (2 * std::abs(bound) + 5 * greatest_entry);
  Eigen::MatrixXd shifted(size, size);
  for (NodeId node = 0; node < graph.size(); ++node) {
    if (node % 16 == 0 && deadline.passed()) return false;
    shifted.col(node) = means.array() + (means[node] + lift);
    subtract_column(graph, matrix, node, shifted.col(node));
    shifted(node, node) += bound - margin;
  }
  return has_cholesky_factor(shifted, workers, deadline);
}

}  // namespace iabc::solver
