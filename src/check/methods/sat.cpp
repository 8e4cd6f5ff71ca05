#include "check/methods/sat.hpp"

#include <cadical.hpp>

namespace iabc::solver {

Sat::Sat() : solver_(std::make_unique<CaDiCaL::Solver>()) { solver_->set("quiet", 1); }
Sat::~Sat() = default;

std::optional<bool> Sat::is_satisfiable(Cnf& cnf, const std::function<bool()>& stop,
                                        std::optional<int> assumed) {
  constexpr int satisfiable = 10;
  struct Stopper : CaDiCaL::Terminator {
    explicit Stopper(const std::function<bool()>& test) : stop(test) {}
    bool terminate() override { return stop(); }
    const std::function<bool()>& stop;
  } stopper(stop);
  for (const int literal : cnf.take_literals()) solver_->add(literal);
  if (assumed) solver_->assume(*assumed);
  solver_->connect_terminator(&stopper);
  const int answer = solver_->solve();
  solver_->disconnect_terminator();
  return answer == 0 ? std::nullopt : std::optional(answer == satisfiable);
}

}  // namespace iabc::solver
