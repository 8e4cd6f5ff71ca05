// CaDiCaL, fed from a `Cnf` and run for a limited time.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>

#include "check/methods/cnf.hpp"

namespace CaDiCaL {
class Solver;
}

namespace iabc::solver {

class Sat {
 public:
  Sat();
  ~Sat();

  CaDiCaL::Solver* operator->() const { return solver_.get(); }
  /// Takes the clauses that are new since the last call. Empty if it reached a limit, or `stop` said so.
  std::optional<bool> is_satisfiable(Cnf& cnf, const std::function<bool()>& stop,
                                     std::optional<int> assumed = std::nullopt);

 private:
  std::unique_ptr<CaDiCaL::Solver> solver_;
  /// Literals that there was no time to hand over.
  std::deque<int> waiting_;
};

}  // namespace iabc::solver
