// The question as clauses, with no inference from the solver, so that it is an independent check.
#pragma once

#include <functional>
#include <set>
#include <string>

#include "check/methods/role_clauses.hpp"

namespace iabc::solver {

/// Satisfiable exactly if the nodes can be given roles that meet all the limits that were added.
class SplitFormula {
 public:
  SplitFormula(std::size_t nodes, const Question& question, Trust trust = {});

  /// The limits of one round, in which the nodes have these links. Each round has its own faulty links, and
  /// its own sides for the exempt nodes. A node with fewer than `least_to_move` senders ignores all that are
  /// not trusted.
  void add_round(const Network& network, std::uint64_t least_to_move = 0);

  Cnf& cnf() { return cnf_; }
  /// `is_true` gives a variable's value. Exempt nodes, which may change sides, come as removed ones.
  Solution solution(const std::function<bool(int)>& is_true) const;

 private:
  void add_losses();
  void let_exempt_nodes_change_sides();
  /// Returns the units of relief that go to its links, in unary.
  std::vector<int> add_node(NodeId node, std::span<const NodeId> senders, bool is_held);
  void limit_spending(std::span<const int> units);
  void limit_faulty_senders(NodeId node, std::span<const NodeId> senders);

  Question question_;
  Trust trust_;
  Cnf cnf_;
  /// With losses, a helper is any node that does not count against the side, dead or alive.
  RoleVariables roles_;
  std::vector<int> lost_;
  std::size_t rounds_ = 0;
  /// Where rounds share nothing but the roles: each node, followed by senders for which it has its limits.
  std::set<std::vector<NodeId>> rows_;
};

/// In DIMACS form, under a comment with the meaning and the variables of each node.
std::string dimacs_of(const Network& network, const Cnf& cnf, const std::string& meaning);

/// "model link, f = 1", and so on.
std::string threat_comment(const Threat& threat);

}  // namespace iabc::solver
