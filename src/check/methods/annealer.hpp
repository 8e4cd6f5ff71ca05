// Local search for a solution. It can only ever show that a network fails.
//
// The energy is the members' links from outside beyond the threshold. With exemptions it is mostly the number
// of members that have any, since those are then exempt. Starts take turns: two halves, a ball against the
// rest, two halves that may shed a centre, and a few weak nodes that must stay, with the senders that they
// need.
#pragma once

#include <limits>

#include "check/methods/question.hpp"
#include "core/support/deadline.hpp"
#include "core/support/random.hpp"

namespace iabc::solver {

class Annealer {
 public:
  /// Enough to go on from, with other random numbers.
  struct Progress {
    unsigned restarts = 0;
    unsigned sweeps_done = 0;
    int least_size = 1;
    std::vector<NodeId> anchors;
    Solution roles;
  };

  Annealer(const Graph& graph, const Question& question, Random random);
  Progress progress() const { return {restarts_, sweeps_done_, least_size_, anchors_, roles_}; }
  void resume(Progress progress);

  /// Carries on for about `effort` link visits. True once `solution` is one.
  bool run(std::uint64_t effort, const Deadline& deadline);
  Solution solution() const;
  /// By how much the best balanced split so far missed.
  std::int64_t closest_miss() const { return closest_miss_; }
  /// Likewise for a ball of some size against the rest.
  std::int64_t closest_ball_miss() const { return closest_ball_miss_; }

 private:
  enum class Start { halves, ball, halves_and_centre, anchored };
  static constexpr std::array starts{Start::halves, Start::ball, Start::anchored, Start::halves,
                                     Start::halves_and_centre};
  Start start() const { return starts[(restarts_ - 1) % starts.size()]; }

  struct Counts {
    int outside = 0;
    /// The energy that the receivers gain if the node stops helping the side, and lose if it starts.
    int rise = 0;
    int fall = 0;
  };

  /// What the budget has to cover.
  std::int64_t cost() const {
    return breaches_ + (question_.relief == Relief::exemption ? costly_[0] + costly_[1] : excess_);
  }
  bool solved() const {
    const bool exempts = question_.relief == Relief::exemption;
    return cost() <= allowance_ && breaches_ + costly_trusted_ == 0 &&
           sizes_[0] > (exempts ? costly_[0] : 0) && sizes_[1] > (exempts ? costly_[1] : 0);
  }
  int energy(NodeId node, int excess) const;
  NodeId weakest_of(std::span<const NodeId> nodes, std::uint64_t most_rivals);
  void start_from_anchors();
  void start_from_ball(const Deadline& deadline);
  void judge_ball();
  /// A start that the deadline cuts short is a poor one, but still a start.
  void begin_run(const Deadline& deadline);
  unsigned run_length() const;
  void take_up_roles();
  bool sweep(double temperature);
  void try_removing(NodeId node, double temperature);
  bool peel();
  int change_in_energy(NodeId node, Roles to) const;
  void move(NodeId node, Roles to);
  void restate(int side, NodeId node, int old_excess, int new_excess);
  int excess_if(int side, NodeId node, Roles roles) const {
    return roles == role::member(side) ? counts_[side][node].outside - question_.threshold : -1;
  }

  const Graph& graph_;
  Question question_;
  std::int64_t allowance_;
  /// The dead are removed nodes too, until `solution` tells them apart.
  int most_removed_;
  Random random_;
  Solution roles_;
  std::array<std::vector<Counts>, 2> counts_;
  std::array<int, 2> sizes_{};
  std::vector<NodeId> removed_;
  std::int64_t excess_ = 0;
  std::array<int, 2> costly_{};
  /// No budget covers these two.
  std::int64_t breaches_ = 0;
  int costly_trusted_ = 0;
  std::int64_t closest_miss_ = std::numeric_limits<std::int64_t>::max();

  std::int64_t closest_ball_miss_ = std::numeric_limits<std::int64_t>::max();
  /// The least in this run.
  std::int64_t run_cost_ = std::numeric_limits<std::int64_t>::max();
  /// A ball that nearly worked, and is annealed again.
  struct Favourite {
    Solution roles;
    int least_size = 1;
    std::int64_t cost = 0;
    int tries_left = 0;
  } favourite_;
  /// Follows a low quantile of the fresh balls' costs.
  double promising_cost_ = 0;

  unsigned restarts_ = 0;
  int least_size_ = 1;
  /// These stay on the left whatever happens.
  std::vector<NodeId> anchors_;
  std::vector<std::uint8_t> is_anchor_;
  bool uses_centre_ = false;
  unsigned sweeps_ = 0;
  unsigned sweeps_done_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace iabc::solver
