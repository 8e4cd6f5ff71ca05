// Clause learning, in slices that keep their clauses. It is complete, and does best where failures are local.
//
// Each block of senders has a counter for each side. A node outside one side or the other counts against at
// least one, and saying so of every block gives the clauses some of the count bound's power.
#pragma once

#include "check/methods/blocks.hpp"
#include "check/methods/lemmas.hpp"
#include "check/methods/role_clauses.hpp"
#include "check/methods/sat.hpp"
#include "check/methods/symmetry.hpp"
#include "iabc/check.hpp"

namespace iabc::solver {

class Learner {
 public:
  /// `least_size` is a proved lower bound on the members of each side.
  Learner(const Graph& graph, const Question& question, const Symmetry& symmetry, int least_size);

  /// Of writing the clauses, in link visits. Empty if they would be too many.
  static std::optional<std::uint64_t> setup_cost(const Graph& graph, const Question& question);

  /// Before the first run: starts from these lemmas if they are its own, and from then on keeps them up to
  /// date.
  void remember_in(Lemmas& lemmas);
  /// The node is proved to be a member in no solution.
  void exclude(NodeId node);
  /// For about `effort` link visits.
  Verdict run(std::uint64_t effort, const Deadline& deadline);
  /// After a run that gave `fails`.
  Solution solution() const;
  /// The short clauses that it has learned of late, for each million link visits.
  double yield() const { return yield_; }

 private:
  /// By block, in unary.
  using Counters = std::vector<std::vector<int>>;

  /// Fills in the counters of the `wanted` blocks and their parts, from those of the nodes.
  void add_up(Counters& counters, const Blocks& blocks, std::span<const std::uint32_t> wanted,
              std::size_t cap);
  void link_sides(const std::array<Counters, 2>& outside, const Blocks& blocks);
  void limit_removals(const std::array<Counters, 2>& outside, const Blocks& blocks);
  void limit_members(const Blocks& blocks);
  void break_symmetry(const Symmetry& symmetry);

  const Graph& graph_;
  Question question_;
  Cnf cnf_;
  RoleVariables roles_;
  Sat sat_;
  double yield_ = 15;
  Lemmas* lemmas_ = nullptr;
};

}  // namespace iabc::solver
