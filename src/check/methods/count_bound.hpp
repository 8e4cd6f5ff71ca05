// The count bound. A node that members of both sides hear counts against at least one of them. So give
// each member a weight in [0, 1], and add up the weighted links from outside with every open sender in
// its cheapest role. If that exceeds what thresholds and budget allow, no solution is left. The same
// sums rule out single roles: those of the senders, and membership for nodes that hear them (probing).
//
// Any weights are sound. They are tuned in floating point, and the bound is then taken in integers.
#pragma once

#include "check/methods/assignment.hpp"

namespace iabc::solver {

class CountBound {
 public:
  CountBound(const Graph& graph, const Question& question, Assignment& assignment);

  /// Narrows the assignment. False if it has no solution.
  bool tighten();

  struct Sender {
    NodeId node;
    Roles roles;
    /// The weight of each side's members that hear it.
    std::array<std::int64_t, 2> pull;
    /// How much deciding it would settle for each side; 0 if no member of that side hears it.
    std::array<float, 2> urgency_for;
    /// Its share of the bound.
    std::int64_t cost;
  };
  /// The undecided nodes that members heard during the last `tighten`.
  std::span<const Sender> senders() const { return {senders_.data(), sender_count_}; }

  /// How often of late the node took a paid role that helps the side.
  float relief_odds(int side, NodeId node) const { return relief_odds_[side][node]; }

 private:
  struct Row {
    NodeId node;
    int side;
    /// Links from outside, less the threshold, counting only senders whose role is settled.
    int settled_excess;
    /// Into `links_`: shared senders first, then other undecided ones.
    std::uint32_t begin, shared_end, end;
  };

  void gather();
  float expected_relief(const Row& row) const;
  void tune();
  /// With each row weighted by `share_of(row)`, which is from 0 to 1.
  template <class Share>
  std::int64_t find_slack(Share share_of);
  /// False if the slack is negative.
  bool draw_verdicts(std::int64_t slack);
  std::int64_t price_paid_roles();
  void set_price(Roles roles, int most, std::int64_t& price);
  void learn_relief_odds();
  std::int64_t cheapest(const Sender& sender, Roles among) const;
  void rule_out_roles(std::int64_t slack);
  void probe(int side, std::int64_t slack);
  bool apply_verdicts();

  // Where removals are local.
  bool tighten_locally();
  void tune_locally();
  template <class Shares>
  std::int64_t find_local_slack(Shares shares_of);
  std::int64_t cheapest_locally(std::size_t place, Roles among) const;
  void probe_locally(int side, std::int64_t slack);

  const Graph& graph_;
  Question question_;
  Assignment& assignment_;
  /// By node, and kept between calls as a warm start.
  std::array<std::vector<float>, 2> weights_;
  std::vector<Row> rows_;
  std::vector<std::uint32_t> links_;
  std::vector<std::uint32_t> unshared_;
  std::vector<Sender> senders_;
  std::size_t sender_count_ = 0;
  /// By node: one more than its place in `senders_`, or 0.
  std::vector<std::uint32_t> place_;
  /// By sender: the left pull less the right, while tuning.
  std::vector<float> lean_;
  std::vector<std::int64_t> savings_;
  std::int64_t relief_price_ = 0;
  std::int64_t loss_price_ = 0;
  /// During `tighten`: whether some node may still die, and whether one may die or be paid for.
  bool may_lose_ = false;
  bool spends_nodes_ = false;
  std::array<std::vector<float>, 2> relief_odds_;
  std::vector<std::int64_t> burden_;
  /// Senders that cost a new member more or less than its excess says, and by how much.
  std::vector<std::pair<NodeId, std::int64_t>> reluctant_;
  std::vector<std::pair<NodeId, Roles>> verdicts_;
  /// By node: the weight of a member's limit on removed senders.
  std::vector<float> removal_weights_;
  /// By sender: what removing it costs.
  std::vector<std::int64_t> tolls_;
  /// By sender, while tuning: what it adds by counting against each side and by being removed, and then the
  /// odds of those.
  std::vector<std::array<float, 3>> odds_;
};

}  // namespace iabc::solver
