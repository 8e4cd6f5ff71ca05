#pragma once

#include <span>
#include <vector>

namespace iabc::solver {

/// Clauses in DIMACS order: literals, with a 0 after each clause.
class Cnf {
 public:
  int new_variable() { return ++variables_; }
  std::vector<int> new_variables(std::size_t count);
  int variables() const { return variables_; }
  std::size_t clauses() const { return clauses_; }
  const std::vector<int>& literals() const { return literals_; }
  /// For a solver that takes the clauses as they come.
  std::vector<int> take_literals();

  void add(std::span<const int> clause);
  void add(std::initializer_list<int> clause) { add(std::span(clause.begin(), clause.size())); }

  /// Half of an equivalence is enough to bound a count from one side.
  enum class Bound { whenever, only_if, exactly };

  /// A totalizer: element k of the result is true whenever, or only if, more than k inputs are. At most
  /// `cap` long.
  std::vector<int> count(std::span<const int> inputs, std::size_t cap, Bound bound = Bound::whenever);
  /// The same for numbers that are already in that form.
  std::vector<int> sum(std::span<const std::vector<int>> amounts, std::size_t cap,
                       Bound bound = Bound::whenever);
  void at_most(std::span<const int> inputs, std::size_t most);
  void at_least(std::span<const int> inputs, std::size_t least);

 private:
  int variables_ = 0;
  std::size_t clauses_ = 0;
  std::vector<int> literals_;
};

}  // namespace iabc::solver
