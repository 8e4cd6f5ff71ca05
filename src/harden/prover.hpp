// Raises the lower bound by cutting planes. CaDiCaL proposes links within a budget that meet every cut so
// far; the checker answers with a new cut or a solution. When no proposal is left, the budget is too small.
#pragma once

#include "harden/problem.hpp"
#include "solver/sat.hpp"

namespace iabc::hardening {

class Prover {
 public:
  /// The problem must have a solution already.
  explicit Prover(Problem& problem);

  /// Beyond this the formula grows too fast to prove anything.
  static bool suits(const Problem& problem) {
    return !problem.is_sampled() && problem.candidates().size() <= 2000 &&
           problem.network().node_count() <= 2000;
  }
  /// False once it has nothing more to give.
  bool run(const Deadline& deadline);

 private:
  void encode_budget();
  void encode(const Remedies& remedies);
  void exclude_costly(Choice choice);

  Problem& problem_;
  solver::Sat sat_;
  solver::Cnf cnf_;
  /// Costs count in whole units, rounded down, so a bound in units is a bound on the true cost.
  double unit_ = 1;
  std::vector<int> more_units_than_;
  std::size_t budget_ = 0;
  unsigned turns_ = 12;
};

}  // namespace iabc::hardening
