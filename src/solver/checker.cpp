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

void Checker::pulse(const Ladder& ladder, const char* quantity) {
  pulse([&] {
    return fmt::format("{} is at least {} and at most {}", quantity, ladder.proved(), ladder.at_most());
  });
}

// Should time run out, a lower level is worth having, so those get a small share.
Checker::Outcome Checker::decide(const Ladder::Levels& levels, std::uint32_t level, const char* quantity) {
  constexpr std::uint64_t head_start = 4'000'000;
  const Standing& asked = schedule_.advance(levels(level));
  if (asked.verdict != Verdict::undecided) {
    save();
    return {asked, level};
  }
  Ladder lower(schedule_, levels, 0, level - 1);
  while (asked.verdict == Verdict::undecided && lower.at_most() + 1 == level &&
         !schedule_.deadline().passed()) {
    if (!lower.is_exact() && 12 * lower.effort() + head_start < asked.progress.effort) {
      lower.step_up();
    } else {
      schedule_.advance(levels(level));
    }
    pulse([&] {
      return fmt::format("proved for {} = {}, still searching at {}", quantity, lower.proved(), level);
    });
  }
  save();
  if (asked.verdict != Verdict::undecided) return {asked, level};
  if (lower.at_most() + 1 == level) return {asked, lower.proved()};
  return {schedule_.advance(levels(lower.at_most() + 1)), lower.at_most() + 1};
}

CheckResult Checker::check(std::uint32_t faults, Model model) {
  if (network_.node_count() == 0) throw InputError("the network has no nodes");
  resume([&] { return fmt::format("check -f {} --model {}", faults, to_string(model)); });
  const auto [standing, level] = decide(std::bind_front(fault_question, model), faults, "f");
  CheckResult result{model, faults, standing.verdict, standing.method, std::nullopt, std::nullopt};
  if (result.verdict == Verdict::fails) result.witness = fault_witness(level, model);
  if (result.verdict == Verdict::undecided) result.proved_faults = level;
  return result;
}

RobustnessCheck Checker::check_robustness(std::uint32_t r, std::uint32_t s) {
  require_two_nodes(network_);
  require_robustness_level(s);
  if (r == 0) return {r, s, Verdict::holds, "definition", std::nullopt};
  resume([&] { return fmt::format("robustness -r {} -s {}", r, s); });
  // The way up leads through r at s = 1, and then through s. Beyond the number of nodes, all levels are
  // alike.
  const auto nodes = static_cast<std::uint32_t>(network_.node_count());
  const std::uint32_t top_r = std::min(r, nodes);
  const auto pair_at = [&](std::uint32_t level) {
    return std::pair(std::min(level, top_r), std::max(level, top_r) - top_r + 1);
  };
  const auto [standing, level] =
      decide([&](std::uint32_t each) { return std::apply(robustness_question, pair_at(each)); },
             top_r + std::min(s, nodes) - 1, "r + s - 1");
  RobustnessCheck result{r, s, standing.verdict, standing.method, std::nullopt};
  if (result.verdict == Verdict::fails)
    result.witness = robustness_witness(pair_at(level).first, pair_at(level).second);
  if (result.verdict == Verdict::undecided) std::tie(result.proved_r, result.proved_s) = pair_at(level);
  return result;
}

ToleranceResult Checker::tolerance(Model model) {
  // Above this the node with the fewest senders can be cut off.
  const std::uint32_t degree = least_in_degree(network_);
  const std::uint32_t ceiling = model == Model::malicious ? degree / 2 : (std::max(degree, 1U) - 1) / 2;
  resume([&] { return fmt::format("check --model {}", to_string(model)); });
  ToleranceResult result;
  result.model = model;
  if (schedule_.advance(fault_question(model, 0)).verdict == Verdict::holds) {
    Ladder ladder(schedule_, std::bind_front(fault_question, model), 0, ceiling);
    while (!ladder.is_exact() && !schedule_.deadline().passed()) {
      ladder.step();
      pulse(ladder, "the number of faults tolerated");
    }
    result.tolerates = ladder.proved();
    result.at_most = ladder.at_most();
  }
  save();
  result.method = schedule_.advance(fault_question(model, result.tolerates.value_or(0))).method;
  result.witness = fault_witness(result.witness_faults(), model);
  return result;
}

RobustnessResult Checker::robustness(RobustnessGoal goal) {
  const std::uint32_t ceiling = std::max(least_in_degree(network_), 1U);
  const auto nodes = static_cast<std::uint32_t>(network_.node_count());
  resume([] { return "robustness"; });
  const bool connected = schedule_.advance(robustness_question(1, 1)).verdict == Verdict::holds;
  Ladder r(
      schedule_, [](std::uint32_t level) { return robustness_question(level, 1); }, connected ? 1 : 0,
      connected ? ceiling : 0);
  std::optional<Ladder> s;
  std::uint32_t r_of_s = 0;
  // Every member hears at least 0 nodes, so at r = 0 every s holds.
  const auto s_at_proved_r = [&]() -> Ladder& {
    if (!s || r_of_s != r.proved())
      s.emplace(schedule_, std::bind_front(robustness_question, r.proved()), connected ? 1 : nodes, nodes);
    r_of_s = r.proved();
    return s.value();
  };
  // While r is stuck, s gets a small share, since the search may end there.
  constexpr std::uint64_t head_start = 20'000'000;
  while (!schedule_.deadline().passed()) {
    const bool s_is_due = goal == RobustnessGoal::r_and_s && (r.is_exact() || r.effort() > head_start) &&
                          !s_at_proved_r().is_exact() &&
                          (r.is_exact() || 8 * s_at_proved_r().effort() < r.effort());
    if (!s_is_due && r.is_exact()) break;
    Ladder& ladder = s_is_due ? s_at_proved_r() : r;
    ladder.step();
    pulse(ladder, s_is_due ? "s" : "r");
  }
  save();
  RobustnessResult result;
  result.r = r.proved();
  result.r_at_most = r.at_most();
  result.witness = robustness_witness(r.at_most() + 1, 1);
  if (goal == RobustnessGoal::r_only) return result;
  result.s = s_at_proved_r().proved();
  const std::uint32_t s_at_most = s_at_proved_r().at_most();
  result.s_at_most = s_at_most;
  if (s_at_most < nodes) result.s_witness = robustness_witness(r.proved(), s_at_most + 1);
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

RobustnessCheck check_robustness(const Network& network, std::uint32_t r, std::uint32_t s,
                                 const SearchOptions& options) {
  return solver::Checker(network, options).check_robustness(r, s);
}

}  // namespace iabc
