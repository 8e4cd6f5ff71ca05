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
  const std::vector<int> literals = cnf.take_literals();
  waiting_.insert(waiting_.end(), literals.begin(), literals.end());
  for (std::size_t clauses = 1; !waiting_.empty();) {
    const int literal = waiting_.front();
    waiting_.pop_front();
    solver_->add(literal);
    if (literal != 0) continue;
    if (++clauses % 20'000 != 0 || !stop()) continue;
    solver_->reset_assumptions();
    return std::nullopt;
  }
  if (assumed) solver_->assume(*assumed);
  solver_->connect_terminator(&stopper);
  const int answer = solver_->solve();
  solver_->disconnect_terminator();
  return answer == 0 ? std::nullopt : std::optional(answer == satisfiable);
}

}  // namespace iabc::solver
