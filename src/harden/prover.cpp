#include "harden/prover.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cmath>
#include <functional>

namespace iabc::hardening {
namespace {

constexpr std::size_t most_clauses = 4'000'000;

/// Candidates are the first variables.
int variable_of(std::uint32_t candidate) { return static_cast<int>(candidate) + 1; }

}  // namespace

Prover::Prover(Problem& problem) : problem_(problem) {
  sat_->set("phase", 0);
  for (std::size_t index = 0; index < problem.candidates().size(); ++index) sat_->freeze(cnf_.new_variable());
  encode_budget();
  const NodeId size = problem.network().node_count();
  for (std::uint32_t index = 1; index < problem.candidates().size(); ++index) {
    // Repeats are alike but for their rising costs, so they may be taken in order.
    if (problem.candidates()[index].link == problem.candidates()[index - 1].link)
      cnf_.add({-variable_of(index), variable_of(index - 1)});
  }
  for (NodeId node = 0; node < size && !problem.may_double(); ++node) {
    if (static_cast<int>(problem.network().in_degree(node)) >= problem.needed_degree()) continue;
    Cut alone{solver::Solution(size, solver::role::centre),
              problem.needed_degree() - problem.question().threshold};
    alone.roles[node] = solver::role::left;
    encode({alone});
  }
}

void Prover::encode_budget() {
  const auto& candidates = problem_.candidates();
  const double best = problem_.best_cost();
  const double most_units = std::clamp(20'000.0 / static_cast<double>(candidates.size()), 60.0, 200.0);
  const bool all_equal = std::ranges::all_of(
      candidates, [&](const Candidate& candidate) { return candidate.cost == candidates[0].cost; });
  const bool whole = std::ranges::all_of(
      candidates, [](const Candidate& candidate) { return candidate.cost == std::floor(candidate.cost); });
  unit_ = all_equal ? candidates[0].cost : (whole && best <= most_units ? 1 : best / most_units);
  const auto cap = static_cast<std::size_t>(std::ceil(best / unit_)) + 1;
  std::vector<std::vector<int>> amounts;
  for (std::uint32_t index = 0; index < candidates.size(); ++index) {
    amounts.emplace_back(
        static_cast<std::size_t>(std::min(candidates[index].cost / unit_, static_cast<double>(cap))),
        variable_of(index));
  }
  more_units_than_ = cnf_.sum(amounts, cap);
  // Rounding down can lose up to a unit for every link, so the known bound only carries over if nothing was
  // rounded.
  budget_ = all_equal ? static_cast<std::size_t>(problem_.lower_bound() / unit_ + 1e-9) : 0;
}

void Prover::encode(const Remedies& remedies) {
  const auto needed = static_cast<std::size_t>(remedies[0].needed);
  std::vector<int> excess_units;
  std::size_t already = 0;
  for (const Cut& cut : remedies) {
    for (NodeId node = 0; node < cut.roles.size(); ++node) {
      if (!cut.is_member(node)) continue;
      const auto outside = std::ranges::count_if(problem_.network().senders(node),
                                                 [&](NodeId sender) { return cut.enters(sender, node); });
      const auto slack =
          static_cast<std::size_t>(std::max<std::ptrdiff_t>(problem_.question().threshold - outside, 0));
      already +=
          static_cast<std::size_t>(std::max<std::ptrdiff_t>(outside - problem_.question().threshold, 0));
      std::vector<int> entering;
      for (const auto& offer : problem_.offers_to(node)) {
        if (cut.enters(offer.sender, node)) entering.push_back(variable_of(offer.candidate));
      }
      const std::vector<int> more_than = cnf_.count(entering, slack + needed, solver::Cnf::Bound::only_if);
      for (std::size_t level = slack; level < more_than.size(); ++level)
        excess_units.push_back(more_than[level]);
    }
  }
  cnf_.at_least(excess_units, needed - already);
}

// Within the budget in rounded units, but truly no cheaper than the best; nor is anything that includes it.
void Prover::exclude_costly(Choice choice) {
  std::ranges::sort(choice, std::greater<>(),
                    [&](std::uint32_t index) { return problem_.candidates()[index].cost; });
  std::vector<int> clause;
  double cost = 0;
  for (std::size_t index = 0; index < choice.size() && problem_.beats_best(cost); ++index) {
    cost += problem_.candidates()[choice[index]].cost;
    clause.push_back(-variable_of(choice[index]));
  }
  cnf_.add(clause);
}

bool Prover::run(const Deadline& deadline) {
  const auto over = [&] { return deadline.passed() || problem_.is_finished(); };
  while (!over()) {
    if (cnf_.clauses() > most_clauses) return false;
    const bool limited = budget_ < more_units_than_.size();
    const auto satisfiable =
        sat_.is_satisfiable(cnf_, over, limited ? std::optional(-more_units_than_[budget_]) : std::nullopt);
    if (satisfiable == false)
      problem_.raise_lower_bound(limited ? static_cast<double>(++budget_) * unit_ : problem_.best_cost());
    if (satisfiable != true) continue;
    Choice choice;
    for (std::uint32_t index = 0; index < problem_.candidates().size(); ++index) {
      if (sat_->val(variable_of(index)) > 0) choice.push_back(index);
    }
    if (!problem_.beats_best(problem_.cost_of(choice))) {
      exclude_costly(std::move(choice));
      continue;
    }
    const Judgement judgement = problem_.judge(choice, turns_, 1);
    if (judgement.verdict == Verdict::fails) encode(judgement.remedies);
    if (judgement.verdict == Verdict::undecided) ++turns_;
  }
  return true;
}

}  // namespace iabc::hardening
