#include "check/methods/cnf.hpp"

#include <algorithm>
#include <utility>

namespace iabc::solver {

std::vector<int> Cnf::take_literals() { return std::exchange(literals_, {}); }

std::vector<int> Cnf::new_variables(std::size_t count) {
  std::vector<int> fresh(count);
  for (int& variable : fresh) variable = new_variable();
  return fresh;
}

void Cnf::add(std::span<const int> clause) {
  literals_.insert(literals_.end(), clause.begin(), clause.end());
  literals_.push_back(0);
  ++clauses_;
}

std::vector<int> Cnf::count(std::span<const int> inputs, std::size_t cap, Bound bound) {
  std::vector<std::vector<int>> amounts;
  for (const int input : inputs) amounts.push_back({input});
  return sum(amounts, cap, bound);
}

std::vector<int> Cnf::sum(std::span<const std::vector<int>> amounts, std::size_t cap, Bound bound) {
  if (amounts.size() <= 1) return amounts.empty() ? std::vector<int>() : amounts[0];
  const std::vector<int> first = sum(amounts.first(amounts.size() / 2), cap, bound);
  const std::vector<int> second = sum(amounts.subspan(amounts.size() / 2), cap, bound);
  std::vector<int> total = new_variables(std::min(first.size() + second.size(), cap));
  std::vector<int> clause;
  for (std::size_t a = 0; a <= first.size(); ++a) {
    for (std::size_t b = 0; b <= second.size() && a + b <= total.size(); ++b) {
      if (bound != Bound::only_if && a + b > 0) {
        clause = {total[a + b - 1]};
        if (a > 0) clause.push_back(-first[a - 1]);
        if (b > 0) clause.push_back(-second[b - 1]);
        add(clause);
      }
      if (bound != Bound::whenever && a + b < total.size()) {
        clause = {-total[a + b]};
        if (a < first.size()) clause.push_back(first[a]);
        if (b < second.size()) clause.push_back(second[b]);
        add(clause);
      }
    }
  }
  return total;
}

void Cnf::at_least(std::span<const int> inputs, std::size_t least) {
  if (inputs.size() < least) return add(std::span<const int>());
  if (least > 0) add({count(inputs, least, Bound::only_if)[least - 1]});
}

void Cnf::at_most(std::span<const int> inputs, std::size_t most) {
  if (inputs.size() > most) add({-count(inputs, most + 1)[most]});
}

}  // namespace iabc::solver
