// The links to choose from, the exact checker as the judge of a choice, and the best choice so far.
#pragma once

#include <mutex>

#include "core/support/deadline.hpp"
#include "harden/repair/candidates.hpp"
#include "harden/repair/costs.hpp"
#include "harden/repair/cut.hpp"
#include "harden/repair/goal.hpp"

namespace iabc::hardening {

/// Indices of candidates.
using Choice = std::vector<std::uint32_t>;

inline constexpr unsigned any_effort = ~0U;

struct Judgement {
  Verdict verdict = Verdict::undecided;
  /// With `fails`.
  solver::Solution roles;
};

class Problem {
 public:
  /// Keeps references to the network and the options.
  Problem(const Network& network, const Goal& goal, const HardenOptions& options);

  /// With parallel links, even if the goal counts them once. They count towards degrees.
  const Network& given() const { return given_; }
  const Network& network() const { return network_; }
  NodeId size() const { return static_cast<NodeId>(network_.node_count()); }
  const Goal& goal() const { return goal_; }
  const solver::Question& question() const { return goal_.question; }
  const Trust& trust() const { return trust_; }
  /// For how many links one from this node counts in a cut. No member can ignore a trusted one.
  int weight_of(NodeId sender) const { return trust_.has(sender) ? question().most_outside() + 1 : 1; }
  const HardenOptions& options() const { return options_; }
  const Deadline& deadline() const { return deadline_; }
  /// Whatever heeds it throws OutOfTime, and so may the constructor.
  Watch watch() const { return Watch(&deadline_); }
  /// Whether the search over cuts finds solutions quickly.
  bool is_small() const { return size() <= 80; }
  bool two_way() const { return network_.direction() == Direction::undirected; }
  /// Whether a link may run beside another.
  bool may_double() const { return may_double_; }
  /// No repair needs more links than this between two nodes.
  std::uint64_t most_parallel() const;
  /// The links that a node lacks. Where links may be doubled, one node may do without them.
  int missing_links(NodeId node) const { return needed_degree_ - static_cast<int>(network_.in_degree(node)); }
  /// How many more links the limit on degrees allows into a node, and out of it.
  int room_in(NodeId node) const { return room_in_[node]; }
  int room_out(NodeId node) const { return room_out_[node]; }

  const std::vector<Candidate>& candidates() const { return list_.candidates; }
  const Costs& costs() const { return costs_; }
  /// Whether the candidate runs beside an existing link, or beside the candidate before it.
  bool is_repeat(std::uint32_t candidate) const;
  bool is_sampled() const { return list_.sampled; }
  bool is_unrestricted() const {
    return !options_.candidates && !options_.max_distance && !options_.max_degree;
  }
  struct Offer {
    NodeId sender;
    std::uint32_t candidate;
  };
  /// The candidates that would give the node a new link, ordered by sender.
  std::span<const Offer> offers_to(NodeId node) const {
    return {offers_.data() + first_offer_[node], offers_.data() + first_offer_[node + 1]};
  }
  std::span<const Offer> offers_between(NodeId sender, NodeId node) const;
  /// As a share of the mean. It is 1 where an end has no position.
  float length(std::uint32_t candidate) const { return lengths_[candidate]; }

  Cost cost_of(const Choice& choice) const;
  double length_of(const Choice& choice) const;
  std::vector<Link> links_of(const Choice& choice) const;
  /// It heeds the watch.
  Network network_with(const Choice& choice) const;
  Choice every_candidate() const;
  bool fits(const Choice& choice) const;
  /// `turns` bounds the checker's effort, which doubles with each.
  Judgement decide(const Network& trial, unsigned turns, std::uint64_t seed) const;
  /// A passing choice that fits, and beats the best so far, replaces it.
  Judgement judge(const Choice& choice, unsigned turns, std::uint64_t seed);

  // Shared between threads.
  std::optional<Choice> best() const;
  bool is_solved() const { return best_cost() < no_cost; }
  /// `no_cost` while there is no solution. A lower bound of that much shows that there is none.
  Cost best_cost() const;
  Cost lower_bound() const;
  void raise_lower_bound(Cost bound);
  /// When the best cost or the lower bound last moved.
  double progress_seconds() const;
  bool beats_best(Cost cost) const { return cost < best_cost(); }
  bool is_finished() const { return !beats_best(lower_bound()) || deadline_.passed(); }

 private:
  std::vector<int> room_for(bool incoming) const;
  CandidateList usable_candidates() const;
  void list_offers();
  void measure_lengths();

  const Network& given_;
  const Network& network_;
  Goal goal_;
  Trust trust_;
  const HardenOptions& options_;
  bool may_double_;
  int needed_degree_;
  Deadline deadline_;
  std::vector<int> room_in_;
  std::vector<int> room_out_;
  CandidateList list_;
  Costs costs_;
  std::vector<Offer> offers_;
  std::vector<std::size_t> first_offer_;
  std::vector<float> lengths_;

  mutable std::mutex mutex_;
  std::optional<Choice> best_;
  Cost best_cost_ = no_cost;
  Cost lower_bound_ = 0;
  double progress_seconds_ = 0;
};

}  // namespace iabc::hardening
