#include "check/methods/learner.hpp"

#include <algorithm>
#include <cadical.hpp>

#include "core/support/random.hpp"

namespace iabc::solver {
namespace {

constexpr std::uint64_t most_learner_clauses = 2'000'000;
// In link visits.
constexpr std::uint64_t cost_of_clause = 80;
constexpr std::uint64_t least_cost_of_conflict = 4'000;
constexpr int longest_useful_clause = 10;
/// More would take longer to save and load than they spare.
constexpr std::size_t most_kept_literals = 30'000;

struct ShortClauses : CaDiCaL::Learner {
  bool learning(int size) override {
    count += size <= longest_useful_clause ? 1 : 0;
    return kept != nullptr && size <= longest_useful_clause;
  }
  void learn(int literal) override { kept->push_back(literal); }
  std::uint64_t count = 0;
  std::vector<int>* kept = nullptr;
};

/// The shortest stay, and among equals the latest.
void thin_out(std::vector<int>& literals) {
  if (literals.size() <= most_kept_literals) return;
  std::vector<std::span<const int>> clauses;
  for (auto first = literals.begin(); first != literals.end(); first += std::ssize(clauses.back()))
    clauses.emplace_back(first, std::find(first, literals.end(), 0) + 1);
  std::ranges::reverse(clauses);
  std::ranges::stable_sort(clauses, {}, &std::span<const int>::size);
  std::vector<int> kept;
  for (auto clause = clauses.begin(); kept.size() + clause->size() <= most_kept_literals; ++clause)
    kept.insert(kept.end(), clause->begin(), clause->end());
  literals = std::move(kept);
}

/// No member hears more from outside.
std::size_t outside_limit(const Question& question) {
  return question.relief == Relief::links ? question.most_outside() : question.threshold;
}

}  // namespace

std::optional<std::uint64_t> Learner::setup_cost(const Graph& graph, const Question& question) {
  std::uint64_t clauses =
      std::uint64_t{graph.size()} * std::min<std::uint64_t>(question.budget + 8, graph.size());
  std::uint64_t couples = 0;
  for (NodeId node = 0; node < graph.size(); ++node) {
    const auto degree = static_cast<std::uint64_t>(graph.degree(node));
    clauses += (question.relief == Relief::local_removal ? 4 : 2) * degree *
               (std::min<std::uint64_t>(outside_limit(question), degree / 2) + 2);
    couples += degree * degree;
  }
  if (clauses > most_learner_clauses || couples > 20 * most_learner_clauses) return std::nullopt;
  return cost_of_clause * clauses + 4 * couples;
}

Learner::Learner(const Graph& graph, const Question& question, const Symmetry& symmetry, int least_size)
    : graph_(graph), question_(question), roles_(cnf_, graph.size(), question.relief) {
  // A paid node may as well help all that it can.
  for (NodeId node = 0; node < roles_.paid.size(); ++node) {
    const int unpaid = -roles_.paid[node];
    if (question.relief == Relief::exemption)
      cnf_.add({unpaid, roles_.helper[0][node], roles_.helper[1][node]});
    for (int side = 0; side < 2 && question.removes(); ++side) cnf_.add({unpaid, roles_.helper[side][node]});
  }
  spare_trusted(cnf_, roles_, graph.trust());
  for (NodeId node = 0; node < graph.size(); ++node)
    heed_trusted(cnf_, roles_, graph.trust(), node, graph.trusted_senders(node));
  break_symmetry(symmetry);
  limit_members(Blocks(graph.network()));
  for (int side = 0; side < 2 && least_size > 1; ++side)
    cnf_.at_least(roles_.member[side], std::min(least_size, question.most_outside() + 20));
}

void Learner::break_symmetry(const Symmetry& symmetry) {
  std::vector<std::vector<NodeId>> orbits(graph_.size());
  for (NodeId node = 0; node < graph_.size(); ++node) orbits[symmetry.orbit_of(node)].push_back(node);
  std::erase_if(orbits, [](const std::vector<NodeId>& orbit) { return orbit.empty(); });
  put_first_member_left(cnf_, roles_, orbits);
  // Among twins, the left members come first and the right ones last.
  for (const std::vector<NodeId>& twins : symmetry.twins) {
    for (std::size_t index = 1; index < twins.size(); ++index) {
      cnf_.add({roles_.member[0][twins[index - 1]], -roles_.member[0][twins[index]]});
      cnf_.add({-roles_.member[1][twins[index - 1]], roles_.member[1][twins[index]]});
    }
  }
}

void Learner::add_up(Counters& counters, const Blocks& blocks, std::span<const std::uint32_t> wanted,
                     std::size_t cap) {
  std::vector<bool> needed(blocks.sizes.size());
  for (const std::uint32_t block : wanted) needed[block] = true;
  for (std::size_t block = needed.size(); block-- > graph_.size();) {
    for (const std::uint32_t part : blocks.parts[block]) needed[part] = needed[part] || needed[block];
  }
  counters.resize(needed.size());
  for (std::size_t block = graph_.size(); block < needed.size(); ++block) {
    const auto [first, second] = blocks.parts[block];
    if (needed[block]) counters[block] = cnf_.sum(std::array{counters[first], counters[second]}, cap);
  }
}

void Learner::link_sides(const std::array<Counters, 2>& outside, const Blocks& blocks) {
  for (std::size_t block = graph_.size(); block < blocks.sizes.size(); ++block) {
    const int against = blocks.sizes[block] - (question_.relief == Relief::removal ? question_.budget : 0);
    const auto length = static_cast<int>(outside[0][block].size());
    for (int left = std::max(against - length, 0); left < std::min(against, length); ++left)
      cnf_.add({outside[0][block][left], outside[1][block][against - 1 - left]});
  }
}

// A node of a block counts against a side or is removed, so the three counters cover the block.
void Learner::limit_removals(const std::array<Counters, 2>& outside, const Blocks& blocks) {
  const std::size_t budget = question_.budget;
  Counters removed;
  for (const int paid : roles_.paid) removed.push_back({paid});
  add_up(removed, blocks, blocks.heard_by, budget + 1);
  for (NodeId node = 0; node < graph_.size(); ++node) {
    if (graph_.degree(node) > question_.budget)
      cnf_.add({roles_.paid[node], -removed[blocks.heard_by[node]][budget]});
  }
  for (std::size_t block = graph_.size(); block < blocks.sizes.size(); ++block) {
    for (std::size_t left = 0; left < outside[0][block].size(); ++left) {
      for (std::size_t right = 0; right < outside[1][block].size(); ++right) {
        const auto rest = blocks.sizes[block] - 1 - static_cast<int>(left + right);
        if (rest >= 0 && rest < std::ssize(removed[block]))
          cnf_.add({outside[0][block][left], outside[1][block][right], removed[block][rest]});
      }
    }
  }
}

void Learner::limit_members(const Blocks& blocks) {
  const std::size_t limit = outside_limit(question_);
  std::array<Counters, 2> outside;
  for (const int side : sides) {
    for (const int helper : roles_.helper[side]) outside[side].push_back({-helper});
    add_up(outside[side], blocks, blocks.heard_by, limit + 1);
  }
  const bool is_local = question_.relief == Relief::local_removal;
  is_local ? limit_removals(outside, blocks) : link_sides(outside, blocks);
  Counters spent(graph_.size());
  for (NodeId node = 0; node < graph_.size(); ++node) {
    const auto degree = static_cast<std::size_t>(graph_.degree(node));
    const std::size_t threshold = question_.threshold;
    const std::vector<int> units = cnf_.new_variables(std::clamp(degree, threshold, limit) - threshold);
    for (const int side : sides) {
      const std::vector<int>& more_than = outside[side][blocks.heard_by[node]];
      if (degree > limit) cnf_.add({-roles_.member[side][node], -more_than[limit]});
      for (std::size_t unit = 0; unit < units.size(); ++unit)
        cnf_.add({-roles_.member[side][node], -more_than[threshold + unit], units[unit]});
    }
    spent[node] = roles_.paid.empty() ? units : std::vector{roles_.paid[node]};
  }
  if (is_local) return;
  const std::size_t budget = question_.budget;
  add_up(spent, blocks, std::array{blocks.everyone}, budget + 1);
  if (spent[blocks.everyone].size() > budget) cnf_.add({-spent[blocks.everyone][budget]});
}

void Learner::remember_in(Lemmas& lemmas) {
  std::uint64_t formula = 0;
  for (const int literal : cnf_.literals())
    formula = Random::mix(formula + static_cast<std::uint32_t>(literal) + 1);
  const auto is_known = [&](int literal) {
    return literal >= -cnf_.variables() && literal <= cnf_.variables();
  };
  if (lemmas.formula != formula || !std::ranges::all_of(lemmas.literals, is_known) ||
      (!lemmas.literals.empty() && lemmas.literals.back() != 0))
    lemmas = {formula, {}, lemmas.yield};
  for (const int literal : lemmas.literals) sat_->add(literal);
  if (lemmas.yield > 0) yield_ = lemmas.yield;
  lemmas_ = &lemmas;
}

void Learner::exclude(NodeId node) {
  for (const int side : sides) {
    if (sat_->fixed(roles_.member[side][node]) >= 0) cnf_.add({-roles_.member[side][node]});
  }
}

Verdict Learner::run(std::uint64_t effort, const Deadline& deadline) {
  const std::uint64_t conflicts = effort / (least_cost_of_conflict + cnf_.clauses() / 2);
  sat_->limit("conflicts", static_cast<int>(std::clamp<std::uint64_t>(conflicts, 1, 1'000'000'000)));
  ShortClauses learned;
  if (lemmas_ != nullptr) learned.kept = &lemmas_->literals;
  sat_->connect_learner(&learned);
  const std::optional<bool> satisfiable = sat_.is_satisfiable(cnf_, [&] { return deadline.passed(); });
  sat_->disconnect_learner();
  if (satisfiable) return *satisfiable ? Verdict::fails : Verdict::holds;
  // A run that was cut short says little of the yield.
  if (!deadline.passed())
    yield_ = (yield_ + 1e6 * static_cast<double>(learned.count) / static_cast<double>(effort)) / 2;
  if (lemmas_ != nullptr) {
    thin_out(lemmas_->literals);
    lemmas_->yield = yield_;
  }
  return Verdict::undecided;
}

Solution Learner::solution() const {
  Solution solution(graph_.size(), role::centre);
  for (NodeId node = 0; node < graph_.size(); ++node) {
    for (const int side : sides) {
      if (sat_->val(roles_.helper[side][node]) > 0)
        solution[node] = allowed_roles(question_) & role::paid_helper(side);
      if (sat_->val(roles_.member[side][node]) > 0) solution[node] = role::member(side);
    }
  }
  return solution;
}

}  // namespace iabc::solver
