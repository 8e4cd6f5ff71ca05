#include "harden/trust/hitting_set.hpp"

#include <cadical.hpp>

namespace iabc::hardening {

HittingSet::HittingSet(const Costs& costs, std::size_t items) : items_(items) {
  sat_->set("phase", 0);
  for (std::size_t item = 0; item < items; ++item) charge(cnf_.new_variable(), costs[item]);
  sat_->reserve(static_cast<int>(items));
}

void HittingSet::charge(int literal, Cost cost) {
  if (cost > 0) charges_[literal] += cost;
}

void HittingSet::demand_one_of(std::span<const std::uint32_t> items) {
  std::vector<int> clause;
  for (const std::uint32_t item : items) clause.push_back(static_cast<int>(item) + 1);
  cnf_.add(clause);
}

// One of the core's literals is true, and is paid for now. Each further one costs as much again.
void HittingSet::pay_for(const std::vector<int>& core) {
  Cost least = no_cost;
  for (const int literal : core) least = std::min(least, charges_[literal]);
  lower_bound_ += least;
  for (const int literal : core) {
    charges_[literal] -= least;
    if (charges_[literal] == 0) charges_.erase(literal);
    if (const auto next = next_counts_.find(literal); next != next_counts_.end()) charge(next->second, least);
  }
  if (core.size() < 2) return;
  const std::vector<int> more_than = cnf_.count(core, core.size());
  charge(more_than[1], least);
  for (std::size_t count = 1; count + 1 < more_than.size(); ++count)
    next_counts_[more_than[count]] = more_than[count + 1];
}

std::optional<std::vector<bool>> HittingSet::cheapest(const Deadline& deadline) {
  while (!deadline.passed()) {
    for (const auto& [literal, cost] : charges_) sat_->assume(-literal);
    const std::optional<bool> found = sat_.is_satisfiable(cnf_, [&] { return deadline.passed(); });
    if (!found) break;
    if (*found) {
      std::vector<bool> chosen(items_);
      for (std::size_t item = 0; item < items_; ++item)
        chosen[item] = sat_->val(static_cast<int>(item) + 1) > 0;
      return chosen;
    }
    std::vector<int> core;
    for (const auto& [literal, cost] : charges_) {
      if (sat_->failed(-literal)) core.push_back(literal);
    }
    pay_for(core);
  }
  return std::nullopt;
}

}  // namespace iabc::hardening
