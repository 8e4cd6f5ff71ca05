// The rule of eigenvalues. It proves x'Mx <= bound * x'x for every x that sums to zero, where M is one of two
// matrices. With A the counts of links, they are (A + A') / 2, and APA', in which P takes off a vector's
// mean.
//
// Adding constants to the rows and to the columns of bound - M changes nothing for such x. The result is
// scaled to 60 bits, and factorised as LL' + R in integers below 2^30. Each entry of R is a division's
// remainder, so it is below 2^30, and n * 2^30 is kept back on R's diagonal. R is then diagonally dominant,
// and LL' + R has no negative direction.
//
// Nodes and degrees are at most 2^13, and the bound is below 2^43, so no entry exceeds 2^59 before scaling. A
// row of L has a squared length of at most 2^60, and that bounds every product of two rows.
#pragma once

#include "check/certificate/problem.hpp"

namespace iabc::certificate {

/// An eigenvalue's bound is in units of one over this.
inline constexpr Number eigenvalue_unit = 1 << 16;

#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__) && !defined(__clang__)
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
inline Number
dot(const int* one, const int* other, int length) {
  Number sum = 0;
  for (int at = 0; at < length; ++at) sum += Number{one[at]} * other[at];
  return sum;
}

/// Of M, times n * `eigenvalue_unit`.
inline std::vector<Number> matrix_row(const Graph& graph, bool is_squared, int node) {
  std::vector<Number> row(graph.in.size());
  const Number whole = eigenvalue_unit * std::ssize(row);
  if (!is_squared) {
    for (const auto [other, times] : graph.senders[node]) row[other] += whole / 2 * times;
    for (const auto [other, times] : graph.receivers[node]) row[other] += whole / 2 * times;
    return row;
  }
  for (const auto [sender, times] : graph.senders[node]) {
    for (const auto [other, more] : graph.receivers[sender]) row[other] += whole * times * more;
  }
  for (std::size_t other = 0; other < row.size(); ++other)
    row[other] -= eigenvalue_unit * graph.in[node] * graph.in[other];
  return row;
}

inline int root_of(Number square) {
  Number root = 0;
  for (Number bit = 1 << 29; bit > 0; bit /= 2) root += (root + bit) * (root + bit) <= square ? bit : 0;
  return static_cast<int>(root);
}

inline void prove_eigenvalue(const Problem& problem, const Graph& graph, bool is_squared, Number bound) {
  const int size = problem.nodes;
  require(std::max({Number{size}, std::ranges::max(graph.in), std::ranges::max(graph.out)}) <= 1 << 13,
          "the network is too large for an eigenvalue");
  // These constants make the vector of ones an eigenvector too, with a positive value.
  std::vector<Number> means(size);
  Number lift = std::max(bound, -bound) + eigenvalue_unit;
  for (int node = 0; node < size; ++node, problem.pulse()) {
    for (const Number entry : matrix_row(graph, is_squared, node)) means[node] += entry / size;
    lift -= means[node] / size;
  }
  const auto shifted_row = [&](int node) {
    std::vector<Number> row = matrix_row(graph, is_squared, node);
    for (int other = 0; other < size; ++other) row[other] = means[node] + means[other] + lift - row[other];
    row[node] += bound * size;
    problem.pulse();
    return row;
  };
  Number largest = 1;
  for (int node = 0; node < size; ++node) {
    for (const Number entry : shifted_row(node)) largest = std::max({largest, entry, -entry});
  }
  const Number scale = (Number{1} << 60) / largest;
  std::vector<std::vector<int>> factor(size);
  // Some rows at a time, so that each earlier row comes from memory once for all of them.
  for (int first = 0; first < size; first += 32) {
    const int end = std::min(first + 32, size);
    std::vector<std::vector<Number>> rows;
    for (int node = first; node < end; ++node) {
      rows.push_back(shifted_row(node));
      for (Number& entry : rows.back()) entry *= scale;
      rows.back()[node] -= Number{size} << 30;
      factor[node].resize(node + 1);
    }
    for (int column = 0; column < end; ++column) {
      for (int node = std::max(first, column); node < end; ++node) {
        Number& unspent = rows[node - first][node];
        const Number entry =
            node == column
                ? std::max(root_of(unspent), 1)
                : (rows[node - first][column] - dot(factor[node].data(), factor[column].data(), column)) /
                      factor[column][column];
        const Number kept = std::clamp<Number>(entry, 1 - (1 << 30), (1 << 30) - 1);
        unspent -= kept * kept;
        require(kept == entry && unspent >= 0, "the eigenvalue is not below its bound");
        factor[node][column] = static_cast<int>(kept);
      }
    }
  }
}

}  // namespace iabc::certificate
