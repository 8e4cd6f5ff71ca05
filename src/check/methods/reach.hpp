// Which nodes cannot be in a side that avoids a given core. A node that hears more than the threshold of
// those already *reached* is reached too, unless it is a member and some of the budget is spent on it. Both
// cases are tried, and since the second uses up budget, the search is shallow.
#pragma once

#include "check/methods/question.hpp"
#include "core/support/watch.hpp"

namespace iabc::solver {

/// `Links` has `size`, and `senders` and `receivers` with an entry for each link.
template <class Links>
class Reach {
 public:
  /// Keeps a reference to the links, which may change between runs. The watch can end a run of any effort.
  Reach(const Links& links, const Question& question, int most_parallel, Watch watch = Watch())
      : links_(links),
        watch_(watch),
        threshold_(question.relief == Relief::local_removal ? question.most_outside() : question.threshold),
        most_parallel_(most_parallel),
        budget_{question.relief == Relief::links ? question.budget : 0,
                // To the other members, an exempt node is as good as removed.
                (question.relief == Relief::removal || question.relief == Relief::exemption ? question.budget
                                                                                            : 0) +
                    question.lost} {}

  /// True if no side avoids the core. Otherwise it ran out of `effort`, in link visits, or called `on_side`
  /// with the unreached nodes forming one; that says whether to look for more.
  template <class OnSide>
  bool reaches_all(std::span<const NodeId> core, std::int64_t& effort, OnSide on_side) {
    states_.assign(links_.size(), State::open);
    over_.assign(links_.size(), -threshold_);
    order_.clear();
    held_.clear();
    waiting_.clear();
    sure_.clear();
    effort_ = effort - static_cast<std::int64_t>(links_.size());
    blocked_ = stopped_ = false;
    for (const NodeId node : core) reach(node);
    proved_ = order_.size();
    search(0, budget_, on_side);
    effort = effort_;
    return !blocked_ && !stopped_;
  }

  /// After a run: nodes that are in no such side, and stay so as links are added.
  std::vector<NodeId> proved() const {
    return {order_.begin(), order_.begin() + static_cast<std::ptrdiff_t>(proved_)};
  }

  bool is_member(NodeId node) const { return states_[node] == State::open || states_[node] == State::held; }
  /// Whether the side rests on budget that was spent on it.
  bool is_held(NodeId node) const { return states_[node] == State::held; }
  bool counts_against(NodeId sender) const { return states_[sender] == State::reached; }
  /// Whether it is a member that one more link from outside would overwhelm.
  bool is_on_the_brink(NodeId node) const { return is_member(node) && over_[node] == 0; }

 private:
  enum class State : std::uint8_t { open, held, reached, removed };
  struct Budget {
    int links;
    int removals;
  };

  std::int64_t relief(Budget budget) const {
    return budget.links + std::int64_t{budget.removals} * most_parallel_;
  }

  void visit(std::size_t links) {
    effort_ -= static_cast<std::int64_t>(links);
    watch_.spend(links);
  }

  void reach(NodeId node) {
    states_[node] = State::reached;
    order_.push_back(node);
    visit(links_.receivers(node).size() + 1);
    for (const NodeId receiver : links_.receivers(node)) {
      if (++over_[receiver] == 1) waiting_.push_back(receiver);
      if (held_.empty() && over_[receiver] == relief(budget_) + 1) sure_.push_back(receiver);
    }
  }

  void shift(NodeId sender, int step) {
    visit(links_.receivers(sender).size());
    for (const NodeId receiver : links_.receivers(sender)) over_[receiver] += step;
  }

  /// With no budget left the order does not matter, and a member is mostly overwhelmed from close by.
  void reach_towards(NodeId node, int depth) {
    visit(links_.senders(node).size());
    for (const NodeId sender : links_.senders(node)) {
      if (over_[node] > 0) return;
      if (states_[sender] != State::open) continue;
      if (depth > 1) reach_towards(sender, depth - 1);
      if (states_[sender] == State::open && over_[sender] > 0) reach(sender);
    }
  }

  template <class OnSide>
  void try_case(std::size_t next, Budget budget, OnSide& on_side) {
    const std::size_t reached = order_.size();
    const std::size_t waiting = waiting_.size();
    for (int depth = 1; depth <= 3 && relief(budget) == 0 && over_[held_.back()] <= 0; ++depth)
      reach_towards(held_.back(), depth);
    search(next, budget, on_side);
    for (; order_.size() > reached; order_.pop_back()) {
      states_[order_.back()] = State::open;
      shift(order_.back(), -1);
    }
    waiting_.resize(waiting);
  }

  template <class OnSide>
  void relieve(NodeId member, std::size_t next, Budget budget, OnSide& on_side) {
    if (over_[member] > relief(budget)) return;
    if (budget.links > 0) {
      --over_[member];
      try_case(next, {budget.links - 1, budget.removals}, on_side);
      ++over_[member];
    }
    for (const NodeId sender : links_.senders(member)) {
      if (budget.removals == 0 || stopped_) return;
      if (states_[sender] != State::reached) continue;
      states_[sender] = State::removed;
      shift(sender, -1);
      try_case(next, {budget.links, budget.removals - 1}, on_side);
      shift(sender, 1);
      states_[sender] = State::reached;
    }
  }

  template <class OnSide>
  void search(std::size_t next, Budget budget, OnSide& on_side) {
    while (!(stopped_ |= --effort_ < 0)) {
      if (held_.empty() && !blocked_) proved_ = order_.size();
      if (const auto strained = std::ranges::find_if(held_, [&](NodeId node) { return over_[node] > 0; });
          strained != held_.end())
        return relieve(*strained, next, budget, on_side);
      NodeId node = 0;
      if (held_.empty() && !sure_.empty()) {
        node = sure_.back();
        sure_.pop_back();
      } else if (next < waiting_.size()) {
        node = waiting_[next++];
      } else {
        if (order_.size() == links_.size()) return;
        blocked_ = true;
        stopped_ = !on_side();
        return;
      }
      if (states_[node] != State::open || over_[node] <= 0) continue;
      if (over_[node] <= relief(budget)) {
        states_[node] = State::held;
        held_.push_back(node);
        try_case(next, budget, on_side);
        held_.pop_back();
      }
      reach(node);
    }
  }

  const Links& links_;
  Watch watch_;
  int threshold_;
  int most_parallel_;
  Budget budget_;
  std::vector<State> states_;
  /// By node: its links from reached nodes, less the threshold and what was spent on it.
  std::vector<int> over_;
  std::vector<NodeId> order_;
  /// Taken to be members.
  std::vector<NodeId> held_;
  /// Those that went over the threshold, and those that went beyond all relief.
  std::vector<NodeId> waiting_;
  std::vector<NodeId> sure_;
  std::size_t proved_ = 0;
  std::int64_t effort_ = 0;
  bool blocked_ = false;
  bool stopped_ = false;
};

}  // namespace iabc::solver
