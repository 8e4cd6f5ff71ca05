#include "check/methods/eigenvectors.hpp"

#include <Spectra/GenEigsSolver.h>

namespace iabc::solver {
namespace {

constexpr Eigen::Index wanted_vectors = 3;
constexpr Eigen::Index basis_size = 12;
constexpr Eigen::Index most_restarts = 12;

/// Averages over the senders, and takes off the mean, which removes the constant eigenvector.
struct Averaging {
  using Scalar = double;
  const Graph& graph;

  Eigen::Index rows() const { return graph.size(); }
  Eigen::Index cols() const { return graph.size(); }
  void perform_op(const double* values, double* averages) const {
    for (NodeId node = 0; node < graph.size(); ++node) {
      double sum = graph.degree(node) == 0 ? values[node] : 0;
      for (const NodeId sender : graph.senders(node)) sum += values[sender];
      averages[node] = sum / std::max(graph.degree(node), 1);
    }
    Eigen::Map<Eigen::ArrayXd> result(averages, graph.size());
    result -= result.mean();
  }
};

}  // namespace

std::uint64_t eigenvectors_cost(const Graph& graph) {
  return most_restarts / 2 * basis_size * (graph.network().link_count() / 3 + 2 * basis_size * graph.size());
}

std::vector<std::vector<float>> leading_eigenvectors(const Graph& graph) {
  std::vector<std::vector<float>> vectors;
  if (graph.size() < basis_size) return vectors;
  // Spectra returns only the vectors that meet the tolerance.
  for (const double tolerance : {1e-2, 1.0}) {
    try {
      Averaging averaging{graph};
      Spectra::GenEigsSolver<Averaging> solver(averaging, wanted_vectors, basis_size);
      solver.init();
      solver.compute(Spectra::SortRule::LargestReal, most_restarts, tolerance,
                     Spectra::SortRule::LargestReal);
      const Eigen::MatrixXf real = solver.eigenvectors().real().cast<float>();
      for (const auto& column : real.colwise()) {
        if (column.allFinite()) vectors.emplace_back(column.begin(), column.end());
      }
    } catch (const std::runtime_error&) {
      continue;  // Its inner decomposition can fail on a matrix of very low rank, and these are only hints.
    }
    if (!vectors.empty()) break;
  }
  return vectors;
}

}  // namespace iabc::solver
