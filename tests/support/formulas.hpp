#pragma once

#include <cadical.hpp>
#include <sstream>

namespace iabc::testing {

/// Of a text in DIMACS form.
inline bool is_satisfiable_formula(const std::string& dimacs) {
  CaDiCaL::Solver solver;
  solver.set("quiet", 1);
  std::istringstream clauses(dimacs.substr(dimacs.find('\n', dimacs.find("p cnf"))));
  for (int literal = 0; clauses >> literal;) solver.add(literal);
  return solver.solve() == 10;
}

}  // namespace iabc::testing
