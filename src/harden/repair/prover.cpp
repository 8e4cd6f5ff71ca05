#include "harden/repair/prover.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <functional>
#include <numeric>

#include "harden/repair/lifting.hpp"

namespace iabc::hardening {
namespace {

using Bound = solver::Cnf::Bound;

constexpr std::size_t most_clauses = 4'000'000;
/// A node's new links are counted up to so many beyond those that it lacks.
constexpr int counted_surplus = 8;

/// Candidates are the first variables.
int variable_of(std::uint32_t candidate) { return static_cast<int>(candidate) + 1; }

std::size_t surely_gained(const Problem& problem, NodeId node) {
  return problem.may_double() ? 0 : static_cast<std::size_t>(std::max(problem.missing_links(node), 0));
}

}  // namespace

Prover::Prover(Problem& problem) : problem_(problem) {
  sat_->set("phase", 0);
  const std::vector<Candidate>& candidates = problem.candidates();
  for (std::size_t index = 0; index < candidates.size(); ++index) sat_->freeze(cnf_.new_variable());
  for (std::uint32_t index = 1; index < candidates.size(); ++index) {
    // Repeats are alike but for their rising costs, so they may be taken in order.
    if (candidates[index].link == candidates[index - 1].link)
      cnf_.add({-variable_of(index), variable_of(index - 1)});
  }
  encode_degrees();
}

void Prover::encode_degrees() {
  std::vector<std::vector<int>> outgoing(problem_.size());
  for (NodeId node = 0; node < problem_.size(); ++node) {
    std::vector<int> incoming;
    for (const auto& offer : problem_.offers_to(node)) {
      incoming.push_back(variable_of(offer.candidate));
      if (!problem_.two_way()) outgoing[offer.sender].push_back(incoming.back());
    }
    const std::size_t least = surely_gained(problem_, node);
    const std::vector<int>& gains =
        gains_more_than_.emplace_back(cnf_.count(incoming, least + counted_surplus, Bound::exactly));
    for (const int literal : gains) sat_->freeze(literal);
    if (least > gains.size()) return cnf_.add(std::span<const int>());
    if (least > 0) cnf_.add({gains[least - 1]});
    const auto room = static_cast<std::size_t>(problem_.room_in(node));
    room < gains.size() ? cnf_.add({-gains[room]}) : cnf_.at_most(incoming, room);
  }
  for (NodeId node = 0; node < problem_.size(); ++node) cnf_.at_most(outgoing[node], problem_.room_out(node));
}

// Most of a tight budget goes to links that nodes lack, so only the ends beyond those are counted.
void Prover::encode_equal_budget() {
  const std::size_t ends = problem_.two_way() ? 2 : 1;
  const auto best = static_cast<std::size_t>(problem_.best_cost());
  std::size_t forced = 0;
  std::vector<std::vector<int>> surpluses;
  for (NodeId node = 0; node < gains_more_than_.size(); ++node) {
    const std::vector<int>& gains = gains_more_than_[node];
    const std::size_t least = std::min(surely_gained(problem_, node), gains.size());
    forced += least;
    surpluses.emplace_back(gains.begin() + static_cast<std::ptrdiff_t>(least), gains.end());
  }
  const std::vector<int> more_than = cnf_.sum(surpluses, ends * best - forced + 1);
  std::vector<int> all(problem_.candidates().size());
  std::iota(all.begin(), all.end(), variable_of(0));
  const bool is_counted = ends * best - forced <= counted_surplus;
  const std::vector<int> links = is_counted ? std::vector<int>() : cnf_.count(all, best);
  more_steps_than_ = cnf_.new_variables(best);
  for (std::size_t budget = 0; budget < best; ++budget) {
    sat_->freeze(more_steps_than_[budget]);
    if (ends * budget < forced) cnf_.add({more_steps_than_[budget]});
    if (ends * budget >= forced && ends * budget - forced < more_than.size())
      cnf_.add({more_steps_than_[budget], -more_than[ends * budget - forced]});
    if (budget < links.size()) cnf_.add({more_steps_than_[budget], -links[budget]});
  }
  step_ = 1;
}

void Prover::encode_budget() {
  if (problem_.costs().are_equal()) return encode_equal_budget();
  const std::size_t count = problem_.candidates().size();
  const Cost best = problem_.best_cost();
  step_ = best / std::clamp<Cost>(20'000 / count, 60, 200) + 1;
  const Cost cap = best / step_ + 2;
  std::vector<std::vector<int>> amounts;
  amounts.reserve(count);
  for (std::uint32_t index = 0; index < count; ++index)
    amounts.emplace_back(static_cast<std::size_t>(std::min(problem_.costs()[index] / step_, cap)),
                         variable_of(index));
  more_steps_than_ = cnf_.sum(amounts, static_cast<std::size_t>(cap));
}

// An exact count for every member would be most of the formula. It is enough to say that the member gains so
// many links, and that one of them comes from outside, unless that would let the present choice through.
std::vector<int> Prover::excess_of(const Cut& cut, NodeId member, std::size_t slack, std::size_t levels,
                                   const std::vector<bool>& chosen) {
  std::vector<int> entering;
  std::size_t gained = 0;
  std::size_t entered = 0;
  for (const auto& offer : problem_.offers_to(member)) {
    gained += chosen[offer.candidate] ? 1 : 0;
    if (!cut.enters(offer.sender, member)) continue;
    entering.push_back(variable_of(offer.candidate));
    entered += chosen[offer.candidate] ? 1 : 0;
  }
  if (entering.size() <= slack) return {};
  levels = std::min(levels, entering.size() - slack);
  const std::vector<int>& gains = gains_more_than_[member];
  const bool is_exact = (entered > 0 && gained > std::max(slack, entered)) || slack + levels > gains.size();
  const std::vector<int> counted =
      is_exact ? cnf_.count(entering, slack + levels, Bound::only_if) : std::vector<int>();
  std::vector<int> excess = cnf_.new_variables(levels);
  for (std::size_t level = 0; level < levels; ++level) {
    if (slack + level < gains.size()) cnf_.add({-excess[level], gains[slack + level]});
    if (is_exact) cnf_.add({-excess[level], counted[slack + level]});
    if (level > 0) cnf_.add({-excess[level], excess[level - 1]});
  }
  entering.push_back(-excess[0]);
  cnf_.add(entering);
  return excess;
}

void Prover::encode(const Remedies& remedies, const Choice& choice) {
  std::vector<bool> chosen(problem_.candidates().size());
  for (const std::uint32_t index : choice) chosen[index] = true;
  std::vector<std::tuple<const Cut*, NodeId, std::ptrdiff_t>> members;
  auto needed = static_cast<std::size_t>(remedies[0].needed);
  for (const Cut& cut : remedies) {
    for (NodeId node = 0; node < problem_.size(); ++node) {
      if (!cut.is_member(node)) continue;
      const auto over = std::ranges::count_if(problem_.network().senders(node),
                                              [&](NodeId sender) { return cut.enters(sender, node); }) -
                        problem_.question().threshold;
      needed -= static_cast<std::size_t>(std::max<std::ptrdiff_t>(over, 0));
      members.emplace_back(&cut, node, std::max<std::ptrdiff_t>(-over, 0));
    }
  }
  std::vector<std::vector<int>> amounts;
  std::vector<int> trusted;
  for (const auto& [cut, node, slack] : members) {
    for (const auto& offer : problem_.offers_to(node)) {
      if (problem_.trust().has(offer.sender) && cut->enters(offer.sender, node))
        trusted.push_back(variable_of(offer.candidate));
    }
  }
  std::vector<int> any = trusted;
  for (const auto& [cut, node, slack] : members) {
    std::vector<int> excess = excess_of(*cut, node, static_cast<std::size_t>(slack), needed, chosen);
    if (excess.empty()) continue;
    any.push_back(excess[0]);
    amounts.push_back(std::move(excess));
  }
  cnf_.add(any);
  if (needed == 1) return;
  const std::vector<int> total = cnf_.sum(amounts, needed, Bound::only_if);
  if (total.size() >= needed) trusted.push_back(total.back());
  cnf_.add(trusted);
}

// Within the budget in rounded steps, but truly no cheaper than the best; nor is anything that includes it.
void Prover::exclude_costly(Choice choice) {
  std::ranges::sort(choice, std::greater<>(), [&](std::uint32_t index) { return problem_.costs()[index]; });
  std::vector<int> clause;
  Cost cost = 0;
  for (std::size_t index = 0; index < choice.size() && problem_.beats_best(cost); ++index) {
    cost += problem_.costs()[choice[index]];
    clause.push_back(-variable_of(choice[index]));
  }
  cnf_.add(clause);
}

std::optional<int> Prover::within_budget() const {
  return budget_ < more_steps_than_.size() ? std::optional(-more_steps_than_[budget_]) : std::nullopt;
}

bool Prover::run(const Deadline& deadline) {
  const auto over = [&] { return deadline.passed() || problem_.is_finished(); };
  while (!over()) {
    if (cnf_.clauses() > most_clauses) return false;
    if (step_ == 0 && problem_.is_solved()) encode_budget();
    // Rounding down can lose up to a step for every link, so a known bound only carries over if nothing is
    // rounded.
    if (step_ == 1) budget_ = std::max(budget_, static_cast<std::size_t>(problem_.lower_bound()));
    const std::optional<int> limit = within_budget();
    const auto satisfiable = sat_.is_satisfiable(cnf_, over, limit);
    if (satisfiable == false)
      problem_.raise_lower_bound(limit ? static_cast<Cost>(++budget_) * step_ : problem_.best_cost());
    if (satisfiable != true) continue;
    Choice choice;
    for (std::uint32_t index = 0; index < problem_.candidates().size(); ++index) {
      if (sat_->val(variable_of(index)) > 0) choice.push_back(index);
    }
    if (!problem_.beats_best(problem_.cost_of(choice))) {
      exclude_costly(std::move(choice));
      continue;
    }
    const Judgement judgement = problem_.judge(choice, turns_, random_.bits());
    if (judgement.verdict == Verdict::undecided) ++turns_;
    if (judgement.verdict != Verdict::fails) continue;
    encode(remedies_for(problem_.question(), lifted(problem_, choice, judgement.roles, random_)), choice);
  }
  return true;
}

}  // namespace iabc::hardening
