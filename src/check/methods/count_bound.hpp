// The count bound. A node that members of both sides hear counts against at least one of them. So give
// each member a weight in [0, 1], and add up the weighted links from outside with every open sender in
// its cheapest role. If that exceeds what thresholds and budget allow, no solution is left. The same
// sums rule out single roles: those of the senders, and membership for nodes that hear them (probing).
//
// Any weights are sound, and so is any price on a paid role or a death.
#pragma once

#include "check/methods/hearing.hpp"

namespace iabc::solver {

/// More than any role costs with its price, and safe to add to that twice.
inline constexpr int unavailable = 4 * Hearing::most_weight;

class CountBound {
 public:
  CountBound(const Graph& graph, const Question& question, Assignment& assignment);

  /// Narrows the assignment. False if it has no solution.
  bool tighten();

  // All as of the last `tighten`.
  Hearing& hearing() { return hearing_; }
  /// By slot: the weight of the side's members that hear it.
  const int* pulls(int side) const { return pulls_[side].data(); }
  /// By slot: how often of late it took a paid role that helps the side, out of `sure_odds`.
  const int* relief_odds(int side) const { return odds_[side].data(); }
  static constexpr int sure_odds = 1024;

 private:
  using Row = Hearing::Row;

  /// Of the sum with the weights in `shares_`, which are also in `pulls_`.
  std::int64_t find_slack();
  void spread_shares();
  void price_roles();
  /// False if the slack is negative.
  bool draw_verdicts(std::int64_t slack);
  void rule_out_roles(std::int64_t slack);
  void probe(int side, std::int64_t slack);
  bool apply_verdicts();
  /// Gives a scribe the sum, unless it has it, and the verdicts that it has not seen. Those of a probe have
  /// its weights.
  void explain_verdicts(int outside = 0, int removals = 0, int rise_of_prices = 0);
  /// Returns false.
  bool explain_refutation();
  void explain_sum(int rise_of_prices);

  // In count_bound_tuning.cpp.
  void recall_odds();
  void tune();
  void learn_relief_odds();

  // Where removals are local.
  bool tighten_locally();
  void tune_locally();
  template <class Shares>
  std::int64_t find_local_slack(Shares shares_of);
  int cheapest_locally(std::size_t slot, Roles among) const;
  void probe_locally(int side, std::int64_t slack);

  const Graph& graph_;
  Question question_;
  Assignment& assignment_;
  Hearing hearing_;
  int full_;
  /// During `tighten`: whether some node may still die, and whether one may die or be paid for.
  bool may_lose_ = false;
  bool spends_nodes_ = false;
  Prices prices_;
  std::vector<std::pair<NodeId, Roles>> verdicts_;
  std::size_t explained_ = 0;
  /// By how much the prices of the scribe's sum are higher. Empty if it has not got this sum.
  std::optional<int> explained_rise_;

  // By node, and kept between calls as a warm start.
  std::array<std::vector<float>, 2> weights_;
  std::array<std::vector<int>, 2> odds_of_nodes_;
  /// The weight of a member's limit on removed senders.
  std::vector<float> removal_weights_;
  /// By node, and all 0 between calls.
  std::vector<int> burden_;

  /// By row: its weight in the sum, and that of its limit on removed senders.
  std::vector<int> shares_, removal_shares_;

  // By slot.
  std::array<std::vector<int>, 2> pulls_;
  std::array<std::vector<int>, 2> odds_;
  /// What it adds to the sum at best: without relief, with a paid role before its price, and in any role.
  std::vector<int> unpaid_costs_, paid_costs_, costs_;
  /// What it gains by the role that was priced last, before its price.
  std::vector<int> savings_;
  std::array<std::vector<int>, 2> scratch_;
  /// What removing it costs.
  std::vector<int> tolls_;
  /// While tuning: what it adds by counting against each side and by being removed, and then the odds of
  /// those.
  std::vector<std::array<float, 3>> chances_;
};

}  // namespace iabc::solver
