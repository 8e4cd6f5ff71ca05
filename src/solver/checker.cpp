#include "solver/checker.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "iabc/error.hpp"
#include "network/degrees.hpp"
#include "network/refusal.hpp"
#include "support/words.hpp"

namespace iabc {
namespace solver {
namespace {

std::uint32_t least_in_degree(const Network& network) {
  require_two_nodes(network);
  return static_cast<std::uint32_t>(in_degree_extremes(network).least);
}

void trust_only_if_flawless(const std::optional<std::string>& flaw) {
  if (flaw) throw std::logic_error("the solver's witness failed verification: " + *flaw);
}

}  // namespace

Witness Checker::fault_witness(std::uint32_t faults, Model model) {
  const Question question = fault_question(model, faults);
  Witness witness = to_witness(network_, schedule_.advance(question).solution,
                               model == Model::link_local ? question.threshold / 2 : question.threshold);
  trust_only_if_flawless(find_flaw(network_, witness, model, faults));
  return witness;
}

Witness Checker::robustness_witness(std::uint32_t r, std::uint32_t s) {
  const Question question = robustness_question(r, s);
  Witness witness = to_witness(network_, schedule_.advance(question).solution, question.threshold);
  witness.faulty_nodes.clear();
  trust_only_if_flawless(find_robustness_flaw(network_, witness, r, s));
  return witness;
}

void Checker::resume(const std::function<std::string()>& task) {
  if (!options_.checkpoint.empty()) checkpoint_.emplace(options_.checkpoint, task(), schedule_);
}

void Checker::save() {
  if (!checkpoint_) return;
  checkpoint_->save();
  saved_at_seconds_ = schedule_.deadline().elapsed_seconds();
}

void Checker::pulse(const std::function<std::string()>& describe) {
  const double elapsed = schedule_.deadline().elapsed_seconds();
  if (elapsed >= saved_at_seconds_ + options_.checkpoint_every_seconds) save();
  if (!options_.on_progress || elapsed < next_report_seconds_) return;
  next_report_seconds_ = elapsed + 1;
  options_.on_progress(fmt::format("{:.0f} s: {}", elapsed, describe()));
}

// Sorts the levels by one turn each, taking an undecided level for a failure or for a success.
void Checker::bisect(Bracket& bracket, const Ladder& ladder, Verdict if_undecided) {
  std::uint32_t low = bracket.proved;
  std::uint32_t high = bracket.at_most;
  while (low < high && !schedule_.deadline().passed()) {
    const std::uint32_t level = low + (high - low + 1) / 2;
    const Verdict verdict = schedule_.advance(ladder(level)).verdict;
    if (verdict == Verdict::holds) bracket.proved = level;
    if (verdict == Verdict::fails) bracket.at_most = level - 1;
    if ((verdict == Verdict::undecided ? if_undecided : verdict) == Verdict::holds) {
      low = level;
    } else {
      high = level - 1;
    }
  }
}

Checker::Bracket Checker::narrow(Bracket bracket, const Ladder& ladder, const char* quantity) {
  // A resumed search may know more than it has time to find out again.
  for (std::uint32_t level = bracket.proved + 1; checkpoint_ && level <= bracket.at_most; ++level) {
    const auto known = schedule_.standings().find(ladder(level));
    if (known == schedule_.standings().end()) continue;
    if (known->second.verdict == Verdict::holds) bracket.proved = level;
    if (known->second.verdict == Verdict::fails) bracket.at_most = level - 1;
  }
  for (unsigned pass = 0; bracket.proved < bracket.at_most && !schedule_.deadline().passed(); ++pass) {
    // Levels in the middle are the hardest, so once the easy ones are gone only the two ends get turns.
    if (pass < 6 && bracket.at_most - bracket.proved > 2) {
      bisect(bracket, ladder, Verdict::fails);
      bisect(bracket, ladder, Verdict::holds);
    }
    for (const bool lower_end : {true, false}) {
      if (bracket.proved == bracket.at_most) break;
      const std::uint32_t level = lower_end ? bracket.proved + 1 : bracket.at_most;
      const Verdict verdict = schedule_.advance(ladder(level)).verdict;
      if (verdict == Verdict::holds) bracket.proved = level;
      if (verdict == Verdict::fails) bracket.at_most = level - 1;
    }
    pulse([&] {
      return fmt::format("{} is at least {} and at most {}", quantity, bracket.proved, bracket.at_most);
    });
  }
  save();
  return bracket;
}

CheckResult Checker::check(std::uint32_t faults, Model model) {
  if (network_.node_count() == 0) throw InputError("the network has no nodes");
  const Ladder ladder = [model](std::uint32_t level) { return fault_question(model, level); };
  resume([&] { return fmt::format("check -f {} --model {}", faults, to_string(model)); });
  CheckResult result{model, faults, Verdict::undecided, "", std::nullopt, std::nullopt};
  const Standing* standing = &schedule_.advance(ladder(faults));
  // Should time run out, a smaller number of faults is worth having, so it gets a turn now and then.
  Bracket smaller{0, faults - 1};
  for (unsigned turn = 1; standing->verdict == Verdict::undecided && smaller.at_most + 1 == faults &&
                          !schedule_.deadline().passed();
       ++turn) {
    if (turn >= 7 && turn < 13) bisect(smaller, ladder, Verdict::fails);
    if (turn >= 13 && turn % 8 == 0 && smaller.proved < smaller.at_most &&
        schedule_.advance(ladder(smaller.proved + 1)).verdict == Verdict::holds)
      ++smaller.proved;
    pulse([&] {
      return fmt::format("proved for {}, still searching at {}", counted(smaller.proved, "fault"), faults);
    });
    standing = &schedule_.advance(ladder(faults));
  }
  save();
  const bool fails_sooner = standing->verdict == Verdict::undecided && smaller.at_most + 1 < faults;
  if (fails_sooner) standing = &schedule_.advance(ladder(smaller.at_most + 1));
  result.verdict = standing->verdict;
  result.method = standing->method;
  // A witness for fewer faults is one for more.
  if (result.verdict == Verdict::fails)
    result.witness = fault_witness(fails_sooner ? smaller.at_most + 1 : faults, model);
  if (result.verdict == Verdict::undecided) result.proved_faults = smaller.proved;
  return result;
}

ToleranceResult Checker::tolerance(Model model) {
  const Ladder ladder = [model](std::uint32_t level) { return fault_question(model, level); };
  // Above this the node with the fewest senders can be cut off.
  const std::uint32_t degree = least_in_degree(network_);
  const std::uint32_t ceiling = model == Model::malicious ? degree / 2 : (std::max(degree, 1U) - 1) / 2;
  resume([&] { return fmt::format("check --model {}", to_string(model)); });
  ToleranceResult result;
  result.model = model;
  if (schedule_.advance(ladder(0)).verdict == Verdict::holds) {
    const Bracket bracket = narrow({0, ceiling}, ladder, "the number of faults tolerated");
    result.tolerates = bracket.proved;
    result.at_most = bracket.at_most;
  }
  result.method = schedule_.advance(ladder(result.tolerates.value_or(0))).method;
  result.witness = fault_witness(result.witness_faults(), model);
  return result;
}

RobustnessResult Checker::robustness(RobustnessGoal goal) {
  const std::uint32_t ceiling = std::max(least_in_degree(network_), 1U);
  const auto nodes = static_cast<std::uint32_t>(network_.node_count());
  resume([] { return "robustness"; });
  const Ladder r_ladder = [](std::uint32_t level) { return robustness_question(level, 1); };
  const Bracket r = schedule_.advance(r_ladder(1)).verdict == Verdict::holds
                        ? narrow({1, ceiling}, r_ladder, "r")
                        : Bracket{0, 0};
  RobustnessResult result;
  result.r = r.proved;
  result.r_at_most = r.at_most;
  result.witness = robustness_witness(r.at_most + 1, 1);
  if (goal == RobustnessGoal::r_only || r.proved < r.at_most) return result;

  // Every member hears at least 0 nodes, so at r = 0 every s holds.
  const Ladder s_ladder = [&](std::uint32_t level) { return robustness_question(r.proved, level); };
  const Bracket s = r.proved == 0 ? Bracket{nodes, nodes} : narrow({1, nodes}, s_ladder, "s");
  result.s = s.proved;
  result.s_at_most = s.at_most;
  if (s.at_most < nodes) result.s_witness = robustness_witness(r.proved, s.at_most + 1);
  return result;
}

}  // namespace solver

CheckResult check(const Network& network, std::uint32_t faults, Model model, const SearchOptions& options) {
  return solver::Checker(network, options).check(faults, model);
}

ToleranceResult tolerance(const Network& network, Model model, const SearchOptions& options) {
  return solver::Checker(network, options).tolerance(model);
}

RobustnessResult robustness(const Network& network, RobustnessGoal goal, const SearchOptions& options) {
  return solver::Checker(network, options).robustness(goal);
}

}  // namespace iabc
