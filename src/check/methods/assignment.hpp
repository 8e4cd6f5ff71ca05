// A partial assignment of roles, with undo, and the two cheap inferences that keep it tight:
// a node that hears too many from outside a side cannot join it (peel), and a node that the members
// cannot afford to lose must join (force).
#pragma once

#include <algorithm>

#include "check/methods/scribe.hpp"

namespace iabc::solver {

class Assignment {
 public:
  /// `scribe`, unless it is null, gets the reason for each inference.
  Assignment(const Graph& graph, const Question& question, Scribe* scribe = nullptr);

  Scribe* scribe() const { return scribe_; }
  /// To the scribe: the member has an excess that no sender can be paid to relieve.
  void explain_dead_end(NodeId member);

  Roles roles(NodeId node) const { return static_cast<Roles>(roles_[node]); }
  /// By node, in whole blocks, which are filled up with zeros.
  const int* all_roles() const { return roles_.data(); }
  const int* all_outside(int side) const { return outside_[side].data(); }
  /// Senders that count against the side unless more relief is spent on them.
  int outside(int side, NodeId node) const { return outside_[side][node]; }
  int excess(int side, NodeId node) const { return outside(side, node) - question_.threshold; }
  const std::vector<NodeId>& members(int side) const { return members_[side]; }
  /// Nodes that are members of the side or may still become so.
  int possible(int side) const { return possible_[side]; }
  /// Nodes that may still join either side.
  int shared() const { return shared_; }
  /// While a death could still take links off the members' excess, none of those count as spent.
  int budget_left() const {
    return question_.budget - (links_are_final() || question_.relief != Relief::links ? spent_ : 0);
  }
  int losses_left() const { return question_.lost - lost_; }
  /// Whether the budget is on links, and no node can be spent any more.
  bool links_are_final() const { return question_.relief == Relief::links && losses_left() <= 0; }
  /// Whether the members need more links discounted than the budget has, unless more nodes die.
  bool is_overdrawn() const { return spent_ > question_.budget; }
  /// The most that the relief which is left could take off the node's excess.
  int relief_left(NodeId node) const {
    return is_local() ? question_.budget - removed_senders_[node] : outside_limit() - question_.threshold;
  }
  // Only where removals are local.
  /// Senders that count against the side whatever is decided.
  int barred(int side, NodeId node) const { return barred_[side][node]; }

  bool is_open(int side, NodeId node) const {
    return (roles_[node] & role::member(side)) != 0 && roles_[node] != role::member(side);
  }
  static bool counts_against(int side, Roles roles) {
    return (roles & role::member(side)) == 0 && (roles & role::except(role::harmless(side))) != 0;
  }

  /// Keeps only these roles for the node. False if none is left or the budget is overdrawn.
  bool narrow(NodeId node, Roles keep);
  /// Peels and forces until nothing changes. False on a contradiction.
  bool propagate();
  /// Leaves only the left side, with none of these nodes as a member, and propagates.
  bool keep_one_side(std::span<const NodeId> avoided);

  std::size_t mark() const { return trail_.size(); }
  /// Returns to a mark that was taken at the start or after a successful `propagate`.
  void undo(std::size_t mark);

  /// Links visited so far: a clock that gives the same reading on every machine.
  std::uint64_t work() const { return work_; }
  void add_work(std::uint64_t links) { work_ += links; }

 private:
  struct Change {
    NodeId node;
    Roles before;
  };
  struct Unfit {
    NodeId node;
    int side;
  };

  bool is_local() const { return question_.relief == Relief::local_removal; }
  /// For the whole network, and no less than any node's `relief_left`.
  int outside_limit() const {
    return question_.threshold + graph_.links_relieved(question_.relief, budget_left()) +
           graph_.links_relieved(Relief::removal, losses_left());
  }
  bool is_affordable() const { return budget_left() >= 0 && losses_left() >= 0; }
  void account(NodeId node, Roles from, Roles to);
  void account_locally(NodeId node, Roles from, Roles to);
  bool propagate_locally();
  bool enforce_limits(NodeId node);
  void shift_outside(int side, NodeId sender, int step);
  bool follow_trust();
  bool peel();
  bool sweep();
  bool force(int side);

  // In assignment_reasons.cpp, and only where there is a scribe.
  Prices prices_of_links() const;
  void weigh_members(std::array<int, 2> least_excess, Prices prices, std::uint64_t purpose = 0);
  void explain_overdraft();
  /// In these roles, the node would break its own limits with these weights.
  void explain_unfit(NodeId node, Roles roles, int outside, int removals);
  void explain_used_up(Roles used_up);
  /// The row has no slack, so each of its senders that has a `wanted` role is left with the `kept` ones.
  void explain_limit(Scribe::Row row, Roles wanted, Roles kept);

  const Graph& graph_;
  Question question_;
  Scribe* scribe_;
  std::vector<int> roles_;
  std::array<std::vector<int>, 2> outside_;
  std::array<std::vector<NodeId>, 2> members_;
  std::array<int, 2> possible_;
  int shared_;
  int spent_ = 0;
  int lost_ = 0;
  /// The budget and the losses that were left when every node was last checked against them.
  std::pair<int, int> swept_at_{question_.budget, question_.lost};
  std::vector<Change> trail_;
  std::vector<Unfit> unfit_;
  std::vector<int> tight_listeners_;
  std::vector<NodeId> heard_;
  std::vector<int> removed_senders_;
  std::array<std::vector<int>, 2> barred_;
  /// Nodes that may have reached one of their limits.
  std::vector<NodeId> crowded_;
  /// Where there is trust: nodes whose trusted links have not been followed since they changed.
  std::vector<NodeId> narrowed_;
  std::uint64_t work_ = 0;
};

}  // namespace iabc::solver
