// Local search where removals are local. The energy is the number of links by which nodes break their limits.
// It can only ever show that a network fails.
#pragma once

#include "check/methods/question.hpp"
#include "core/support/deadline.hpp"
#include "core/support/random.hpp"

namespace iabc::solver {

class LocalAnnealer {
 public:
  LocalAnnealer(const Graph& graph, const Question& question, Random random)
      : graph_(graph), question_(question), random_(random) {}

  /// Carries on for about `effort` link visits. True once `solution` is one.
  bool run(std::uint64_t effort, const Deadline& deadline);
  const Solution& solution() const { return roles_; }

 private:
  /// Senders that count against the left and against the right, and those that are removed.
  using Heard = std::array<int, 3>;

  static Heard share_of(Roles roles);
  int energy(Roles roles, const Heard& heard) const;
  int change_in_energy(NodeId node, Roles to) const;
  void move(NodeId node, Roles to);
  void restart(const Deadline& deadline);
  void sweep(double temperature);

  const Graph& graph_;
  Question question_;
  Random random_;
  Solution roles_;
  std::vector<Heard> heard_;
  std::array<int, 2> sizes_{};
  int least_size_ = 1;
  std::int64_t energy_ = 0;
  unsigned restarts_ = 0;
  unsigned sweeps_ = 0;
  unsigned sweeps_done_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace iabc::solver
