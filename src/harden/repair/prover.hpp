// Raises the lower bound by cutting planes. CaDiCaL proposes links within a budget that meet every cut so
// far; the checker answers with a new cut or a solution. When no proposal is left, the budget is too small.
#pragma once

#include "check/methods/sat.hpp"
#include "core/support/random.hpp"
#include "harden/repair/problem.hpp"

namespace iabc::hardening {

class Prover {
 public:
  explicit Prover(Problem& problem);

  /// Beyond this the formula grows too fast to prove anything.
  static bool suits(const Problem& problem) {
    return !problem.is_sampled() && problem.candidates().size() <= 2000 && problem.size() <= 2000;
  }
  /// False once it has nothing more to give.
  bool run(const Deadline& deadline);

 private:
  void encode_degrees();
  void encode_budget();
  void encode_equal_budget();
  /// `choice` breaks the cuts.
  void encode(const Remedies& remedies, const Choice& choice);
  /// Literals that are true only if the member has more links from outside than `slack`, than one more, and
  /// so on.
  std::vector<int> excess_of(const Cut& cut, NodeId member, std::size_t slack, std::size_t levels,
                             const std::vector<bool>& chosen);
  void exclude_costly(Choice choice);
  std::optional<int> within_budget() const;

  Problem& problem_;
  solver::Sat sat_;
  solver::Cnf cnf_;
  Random random_{1};
  /// By node: whether it gains more links than 0, than 1, and so on, for some way.
  std::vector<std::vector<int>> gains_more_than_;
  /// Costs count in steps of this size, rounded down, so a bound in steps is a bound on the true cost.
  Cost step_ = 0;
  std::vector<int> more_steps_than_;
  std::size_t budget_ = 0;
  unsigned turns_ = 12;
};

}  // namespace iabc::hardening
