// Lower bounds on the size of a side. Many links enter any small set, and in a well-mixed network any set
// up to half the nodes; a side can afford only a few per member. If both sides need more than half of the
// nodes the condition holds, and otherwise the bound prunes the search.
#pragma once

#include <optional>

#include "solver/question.hpp"
#include "support/deadline.hpp"
#include "support/workers.hpp"

namespace iabc::solver {

/// Certifying an eigenvalue takes a dense matrix: 512 MiB at this many nodes.
inline constexpr std::size_t spectral_limit = 8192;

class SizeBound {
 public:
  explicit SizeBound(const Graph& graph);

  /// Proved, from the degrees and from the eigenvalue once it is certified.
  int least_size(const Question& question) const { return least_size(question, certified_); }
  /// What `least_size` would give after `certify`. Not a proof.
  int hoped_size(const Question& question);
  void certify(Workers& workers, const Deadline& deadline);

  bool can_certify() const { return graph_.size() <= spectral_limit && !tried_; }
  bool is_certified() const { return certified_.has_value(); }
  /// In link visits, for the schedule.
  std::uint64_t estimate_cost() const;
  std::uint64_t certify_cost() const;

 private:
  int least_size(const Question& question, std::optional<double> eigenvalue) const;
  void estimate();

  const Graph& graph_;
  /// By k: the sum of the k smallest in-degrees.
  std::vector<std::int64_t> degree_sums_;
  std::size_t most_receivers_ = 0;
  /// By k: the part of the spectral bound that does not depend on the eigenvalue.
  std::vector<double> mixing_;
  std::optional<double> estimated_;
  std::optional<double> certified_;
  bool tried_ = false;
};

}  // namespace iabc::solver
