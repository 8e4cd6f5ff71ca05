// The links to choose from, the exact checker as the judge of a choice, and the best choice so far.
#pragma once

#include <limits>
#include <mutex>

#include "harden/candidates.hpp"
#include "harden/cut.hpp"
#include "iabc/harden.hpp"
#include "support/deadline.hpp"

namespace iabc::hardening {

/// Indices of candidates.
using Choice = std::vector<std::uint32_t>;

struct Judgement {
  Verdict verdict = Verdict::undecided;
  /// With `fails`.
  Remedies remedies;
};

class Problem {
 public:
  Problem(const Network& network, std::uint32_t faults, const HardenOptions& options);

  const Network& network() const { return network_; }
  const solver::Question& question() const { return question_; }
  const Deadline& deadline() const { return deadline_; }
  bool two_way() const { return network_.direction() == Direction::undirected; }
  /// Whether a link may run beside another.
  bool may_double() const { return may_double_; }
  /// Where links may be doubled, one node may do with less.
  int needed_degree() const { return needed_degree_; }
  /// Of the smallest complete network that passes without parallel links.
  std::uint64_t core_size() const { return core_size_; }

  const std::vector<Candidate>& candidates() const { return list_.candidates; }
  /// Whether the candidate runs beside an existing link, or beside the candidate before it.
  bool is_repeat(std::uint32_t candidate) const;
  bool is_sampled() const { return list_.sampled; }
  bool is_unrestricted() const { return !options_.candidates && !options_.max_distance; }
  struct Offer {
    NodeId sender;
    std::uint32_t candidate;
  };
  /// The candidates that would give the node a new sender, ordered by sender.
  const std::vector<Offer>& offers_to(NodeId node) const { return offers_[node]; }

  double cost_of(const Choice& choice) const;
  std::vector<Link> links_of(const Choice& choice) const;
  /// A passing choice that beats the best so far replaces it. `turns` bounds the checker's effort, which
  /// doubles with each.
  Judgement judge(const Choice& choice, unsigned turns, std::uint64_t seed);

  // Shared between threads.
  std::optional<Choice> best() const;
  double best_cost() const;
  double lower_bound() const;
  void raise_lower_bound(double bound);
  /// Whether a choice of this cost would be an improvement.
  bool beats_best(double cost) const { return cost < best_cost() * (1 - 1e-9); }
  bool is_finished() const { return !beats_best(lower_bound()) || deadline_.passed(); }

 private:
  const Network& network_;
  const HardenOptions& options_;
  solver::Question question_;
  bool may_double_;
  int needed_degree_;
  std::uint64_t core_size_;
  Deadline deadline_;
  CandidateList list_;
  std::vector<std::vector<Offer>> offers_;

  mutable std::mutex mutex_;
  std::optional<Choice> best_;
  double best_cost_ = std::numeric_limits<double>::infinity();
  double lower_bound_ = 0;
};

/// From in-degrees and components.
double counting_bound(const Problem& problem);
/// A complete core, and then every other node made to hear enough earlier ones. Quick to confirm.
std::optional<Choice> grow_from_core(const Problem& problem);

}  // namespace iabc::hardening
