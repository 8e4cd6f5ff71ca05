// The links that enter a set of members from a set of outsiders, as far as the degrees predict them. With a
// and b the two sets' shares of the n nodes, the true number differs by at most sigma n sqrt(a (1 - a) b (1 -
// b)), where sigma is the largest singular value of the adjacency matrix on vectors that sum to zero.
#pragma once

#include "check/methods/question.hpp"

namespace iabc::solver {

class Mixing {
 public:
  explicit Mixing(const Graph& graph);

  /// Whether more than `affordable` links must enter, for all disjoint sets of these sizes.
  bool exceeds(std::int64_t members, std::int64_t outsiders, double sigma, double affordable) const;
  /// The sum of the lowest in-degrees.
  std::int64_t fewest_links_into(std::int64_t members) const { return in_sums_[members]; }

 private:
  double least_disjoint(std::int64_t members, std::int64_t outsiders) const;

  const Graph& graph_;
  /// By k: the sums of the k lowest degrees.
  std::vector<std::int64_t> in_sums_;
  std::vector<std::int64_t> out_sums_;
};

}  // namespace iabc::solver
