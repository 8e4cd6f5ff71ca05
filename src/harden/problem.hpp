// The links to choose from, the exact checker as the judge of a choice, and the best choice so far.
#pragma once

#include <limits>
#include <mutex>

#include "iabc/harden.hpp"
#include "solver/question.hpp"
#include "support/deadline.hpp"

namespace iabc::hardening {

/// Indices of candidates.
using Choice = std::vector<std::uint32_t>;

/// A witness as a constraint on the links to add: its members' links from outside must exceed the
/// threshold by `needed` in all. Every solution meets it.
struct Cut {
  solver::Solution roles;
  int needed = 1;

  bool is_member(NodeId node) const { return (roles[node] & solver::role::either_side) != 0; }
  /// Whether `to` is a member that `from` would count against.
  bool enters(NodeId from, NodeId to) const {
    return is_member(to) &&
           (roles[from] & solver::role::helper(roles[to] == solver::role::left ? 0 : 1)) == 0;
  }
};

struct Judgement {
  Verdict verdict = Verdict::undecided;
  /// With `fails`.
  Cut cut;
};

class Problem {
 public:
  Problem(const Network& network, std::uint32_t faults, const HardenOptions& options);

  const Network& network() const { return network_; }
  const solver::Question& question() const { return question_; }
  const Deadline& deadline() const { return deadline_; }
  bool two_way() const { return network_.direction() == Direction::undirected; }
  int needed_degree() const { return needed_degree_; }
  /// Of the smallest complete network that passes.
  std::uint64_t core_size() const { return core_size_; }

  const std::vector<Candidate>& candidates() const { return candidates_; }
  /// On a very large network the candidates are a sample, and their limits prove nothing.
  bool is_sampled() const { return sampled_; }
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
  void list_candidates();
  void sample_candidates();

  const Network& network_;
  const HardenOptions& options_;
  solver::Question question_;
  int needed_degree_;
  std::uint64_t core_size_;
  Deadline deadline_;
  std::vector<Candidate> candidates_;
  std::vector<std::vector<Offer>> offers_;
  bool sampled_ = false;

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
