// Lower bounds on the size of a side. Many links enter any small set, and in a well-mixed network any set
// up to half the nodes; a side can afford only a few per member. If the two sides do not fit together
// the condition holds, and otherwise the bound prunes the search.
#pragma once

#include <optional>

#include "check/methods/eigenvalue.hpp"
#include "check/methods/mixing.hpp"
#include "check/methods/scribe.hpp"

namespace iabc::solver {

/// Certifying an eigenvalue takes a dense matrix: 512 MiB at this many nodes.
inline constexpr std::size_t spectral_limit = 8192;

struct Sizes {
  /// Of either side's members.
  int least = 1;
  bool both_fit = true;
};

class SizeBound {
 public:
  explicit SizeBound(const Graph& graph);

  /// From the degrees, and from the eigenvalues that are certified.
  Sizes proved(const Question& question) const { return sizes(question, certified_); }
  /// What `proved` would give after `certify`. Not a proof.
  Sizes hoped(const Question& question);
  /// False if the deadline came first.
  bool certify(const Question& question, Workers& workers, const Deadline& deadline);

  const Eigenvalues& certified() const { return certified_; }

  bool can_certify() const { return std::max<std::size_t>(graph_.size(), most_links_) <= spectral_limit; }
  enum Strength : std::size_t { degrees, one_eigenvalue, both_eigenvalues };
  /// The least that proves the question, if any does.
  Strength strength_needed(const Question& question) const;
  /// In link visits, for the schedule.
  std::uint64_t estimate_cost() const;
  std::uint64_t certify_cost(const Question& question) const;

 private:
  Sizes sizes(const Question& question, const Eigenvalues& eigenvalues) const;
  std::int64_t least_with(std::int64_t paid, const Question& question, const Eigenvalues& eigenvalues) const;
  void estimate(const Question& question);

  const Graph& graph_;
  Mixing mixing_;
  std::int64_t most_receivers_ = 0;
  /// Into or out of one node. A certificate's integers have no room for more than `spectral_limit`.
  std::size_t most_links_ = 0;
  std::uint64_t paths_of_two_ = 0;
  /// By k: the part of the bound for one set that does not depend on the eigenvalue.
  std::vector<double> predicted_;
  Eigenvalues estimated_;
  Eigenvalues certified_;
  std::array<bool, 2> tried_{};
};

}  // namespace iabc::solver
