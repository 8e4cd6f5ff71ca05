#include "check/solver/checker.hpp"

#include <fmt/format.h>

#include <limits>
#include <stdexcept>

#include "check/methods/linear.hpp"
#include "check/turns/proofs.hpp"
#include "core/network/degrees.hpp"
#include "core/network/refusal.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"

namespace iabc::solver {
namespace {

/// Of a node that can be cut off. Over parallel links the weakest may sway the rest, so it takes two.
std::uint32_t critical_in_degree(const Network& network) {
  require_two_nodes(network);
  const auto [weakest, second] = two_weakest_nodes(network);
  return static_cast<std::uint32_t>(network.in_degree(network.has_parallel_links() ? second : weakest));
}

/// One more fault fails by in-degrees alone.
std::uint32_t most_conceivable_faults(const Network& network, Model model) {
  const std::uint32_t degree = critical_in_degree(network);
  const std::uint32_t spare = traits_of(model).spare_senders;
  return (std::max(degree, spare) - spare) / (pools_links(model) && network.has_parallel_links() ? 1 : 2);
}

/// With losses or misses not even f = 0 is quick, so the levels start one lower, with nothing proved.
std::uint32_t level_shift(const Threat& threat) { return threat.lose() > 0 || threat.miss() > 0 ? 1 : 0; }

Ladder::Levels fault_levels(const Threat& threat) {
  return [shift = level_shift(threat), light = threat.trusting({})](std::uint32_t level) {
    return fault_question(light.with_faults(level - shift));
  };
}

std::optional<std::uint32_t> faults_at(std::uint32_t level, const Threat& threat) {
  return level < level_shift(threat) ? std::nullopt : std::optional(level - level_shift(threat));
}

// These are part of the checkpoint's format, so they stay as they are however the options come to be spelled.
std::string stored_count(const char* flag, std::uint32_t count) {
  return count > 0 ? fmt::format(" --{} {}", flag, count) : "";
}

std::string stored_name(const Threat& threat, const Network& network) {
  std::string name = fmt::format("--model {}", to_string(threat.model())) +
                     stored_count("lose", threat.lose()) + stored_count("miss", threat.miss()) +
                     stored_count("lag", threat.lag());
  if (!threat.trusted().empty()) name += " --trusted";
  for (const NodeId node : threat.trusted()) name += fmt::format(" {}:{}", node, network.name(node));
  return name;
}

void trust_only_if_flawless(const std::optional<std::string>& flaw) {
  if (flaw) throw std::logic_error("the solver's witness failed verification: " + *flaw);
}

}  // namespace

Witness verified_witness(const Network& network, const Solution& solution, const Threat& threat) {
  Witness witness = refitted(network, groups_of(solution), threat);
  trust_only_if_flawless(find_flaw_under(network, witness, threat));
  return witness;
}

Witness Checker::fault_witness(const Threat& threat) {
  return verified_witness(network_, schedule_.advance(fault_question(threat)).solution, threat);
}

Witness verified_robustness_witness(const Network& network, const Solution& solution, std::uint32_t r,
                                    std::uint32_t s, std::uint32_t lose) {
  Witness witness = groups_of(solution);
  witness.faulty_nodes.clear();
  trust_only_if_flawless(find_robustness_flaw_after_losses(network, witness, r, s, lose));
  return witness;
}

Witness Checker::robustness_witness(std::uint32_t r, std::uint32_t s, std::uint32_t lose) {
  return verified_robustness_witness(network_, schedule_.advance(robustness_question(r, s, lose)).solution, r,
                                     s, lose);
}

Question Checker::asked(const Threat& threat) {
  const Question question = fault_question(threat);
  if (certifier_)
    certifier_->expect(question, [&] { return Subject{{&network_, 1}, under(threat, Inquiry())}; });
  return question;
}

Question Checker::asked(std::uint32_t r, std::uint32_t s, std::uint32_t lose) {
  const Question question = robustness_question(r, s, lose);
  if (certifier_)
    certifier_->expect(question, [&] {
      return Subject{{&network_, 1}, {.kind = Inquiry::Kind::robustness_level, .r = r, .s = s, .lose = lose}};
    });
  return question;
}

void Checker::certify_early(const Ladder& ladder, const Question& proved) {
  constexpr std::uint64_t effort_of_a_hard_level = 60'000'000;
  if (certifier_ && !ladder.is_exact() && ladder.effort() > effort_of_a_hard_level)
    certifier_->work_on(proved);
}

std::optional<bool> Checker::certify(const std::optional<Question>& question) {
  return certifier_ ? std::optional(question && certifier_->certify(*question)) : std::nullopt;
}

// The checker knows by itself that every network is 0-robust.
std::optional<bool> Checker::certify_robustness(std::uint32_t r, std::uint32_t s, std::uint32_t lose) {
  if (r > 0 || !certifier_) return certify(robustness_question(r, s, lose));
  return Audit({{&network_, 1}, {.kind = Inquiry::Kind::robustness_level, .s = s, .lose = lose}},
               options_.certificate, schedule_.deadline())
      .finish_and_save();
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

void Checker::pulse(const Ladder& ladder, const char* quantity, std::uint32_t shift) {
  pulse([&] {
    return fmt::format(
        "{} is {}at most {}", quantity,
        ladder.proved() < shift ? "" : fmt::format("at least {} and ", ladder.proved() - shift),
        std::max(ladder.at_most(), shift) - shift);
  });
}

// Should time run out, a lower level is worth having, so those get a small share.
Checker::Outcome Checker::decide(const Ladder::Levels& levels, std::uint32_t level, const char* quantity,
                                 std::uint32_t shift) {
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
      return lower.proved() < shift ? fmt::format("searching at {} = {}", quantity, level - shift)
                                    : fmt::format("proved for {} = {}, still searching at {}", quantity,
                                                  lower.proved() - shift, level - shift);
    });
  }
  save();
  if (asked.verdict != Verdict::undecided) return {asked, level};
  if (lower.at_most() + 1 == level) return {asked, lower.proved()};
  return {schedule_.advance(levels(lower.at_most() + 1)), lower.at_most() + 1};
}

CheckResult Checker::check(const Threat& threat, const std::optional<Subject>& subject) {
  if (network_.node_count() == 0) throw InputError("the network has no nodes");
  threat.require_fit(network_);
  resume([&] { return fmt::format("check -f {} {}", threat.faults(), stored_name(threat, network_)); });
  const std::uint32_t shift = level_shift(threat);
  if (certifier_ && subject) certifier_->expect(fault_question(threat), [&] { return *subject; });
  const Question question = asked(threat);
  const auto [standing, level] =
      decide(fault_levels(threat), std::min<std::uint32_t>(threat.faults(), max_links) + shift, "f", shift);
  auto result = under<CheckResult>(threat);
  result.verdict = standing.verdict;
  result.method = standing.method;
  if (result.verdict == Verdict::fails) result.witness = fault_witness(threat.with_faults(level - shift));
  if (result.verdict == Verdict::undecided) result.proved_faults = faults_at(level, threat);
  result.certified = certify(result.verdict == Verdict::holds ? std::optional(question) : std::nullopt);
  return result;
}

RobustnessCheck Checker::check_robustness(std::uint32_t r, std::uint32_t s, std::uint32_t lose) {
  require_two_nodes(network_);
  require_robustness_level(s);
  RobustnessCheck result{.r = r,
                         .s = s,
                         .verdict = Verdict::holds,
                         .method = proof::definition.name,
                         .witness = {},
                         .lose = lose};
  if (r == 0) {
    result.certified = certify_robustness(0, s, lose);
    return result;
  }
  resume([&] { return fmt::format("robustness -r {} -s {}{}", r, s, stored_count("lose", lose)); });
  // The way up leads through r at s = 1, and then through s. Beyond what any node can hear, all levels are
  // alike.
  const auto nodes = static_cast<std::uint32_t>(network_.node_count());
  const auto top_r = static_cast<std::uint32_t>(
      std::min<std::uint64_t>({r, std::uint64_t{nodes} * network_.most_parallel(), max_links}));
  const auto pair_at = [&](std::uint32_t level) {
    return std::pair(std::min(level, top_r), std::max(level, top_r) - top_r + 1);
  };
  const Question question = robustness_question(top_r, std::min(s, nodes), lose);
  if (certifier_)
    certifier_->expect(question, [&] {
      return Subject{{&network_, 1}, {.kind = Inquiry::Kind::robustness_level, .r = r, .s = s, .lose = lose}};
    });
  const auto [standing, level] = decide(
      [&](std::uint32_t each) {
        return robustness_question(pair_at(each).first, pair_at(each).second, lose);
      },
      top_r + std::min(s, nodes) - 1, "r + s - 1");
  result.verdict = standing.verdict;
  result.method = standing.method;
  if (result.verdict == Verdict::fails)
    result.witness = robustness_witness(pair_at(level).first, pair_at(level).second, lose);
  if (result.verdict == Verdict::undecided) std::tie(result.proved_r, result.proved_s) = pair_at(level);
  result.certified = certify(result.verdict == Verdict::holds ? std::optional(question) : std::nullopt);
  return result;
}

ToleranceResult Checker::tolerance(const Threat& threat) {
  require_two_nodes(network_);
  threat.require_fit(network_);
  // With trust, no number of faults need fail. But none is worse than one that lets a node ignore all links.
  const bool has_trust = !threat.trusted().empty();
  const std::uint32_t ceiling = has_trust ? static_cast<std::uint32_t>(in_degree_extremes(network_).greatest)
                                          : most_conceivable_faults(network_, threat.condition());
  const std::uint32_t shift = level_shift(threat);
  resume([&] { return "check " + stored_name(threat, network_); });
  auto result = under<ToleranceResult>(threat);
  if (has_trust) schedule_.advance(asked(threat.with_faults(ceiling)));
  if (shift > 0 || schedule_.advance(asked(threat.with_faults(0))).verdict == Verdict::holds) {
    const Ladder::Levels levels =
        certifier_ ? [&](std::uint32_t level) { return asked(threat.with_faults(level - shift)); }
                   : fault_levels(threat);
    Ladder ladder(schedule_, levels, 0, ceiling + shift);
    while (!ladder.is_exact() && !schedule_.deadline().passed()) {
      ladder.step();
      if (certifier_ && ladder.proved() >= shift) certify_early(ladder, levels(ladder.proved()));
      pulse(ladder, "the number of faults tolerated", shift);
    }
    result.tolerates = faults_at(ladder.proved(), threat);
    result.at_most = faults_at(ladder.at_most(), threat);
  }
  save();
  result.method = schedule_.advance(fault_question(threat.with_faults(result.tolerates.value_or(0)))).method;
  result.open_ended = has_trust && result.at_most == ceiling;
  std::optional<Question> proved;
  if (result.tolerates) proved = fault_question(threat.with_faults(*result.tolerates));
  // "Any number" is certified as the greatest that can be asked.
  if (certifier_ && has_trust && result.tolerates == ceiling) {
    proved = asked(threat.with_faults(std::numeric_limits<std::uint32_t>::max()));
    while (schedule_.advance(*proved).verdict == Verdict::undecided && !schedule_.deadline().passed()) {
    }
    if (schedule_.advance(*proved).verdict != Verdict::holds) proved.reset();
  }
  result.certified = certify(proved);
  if (!result.open_ended) {
    result.witness = fault_witness(threat.with_faults(result.witness_faults()));
    return result;
  }
  // The same for all the snapshots of a network, so that they compare.
  result.at_most = std::max(ceiling, static_cast<std::uint32_t>(network_.node_count() - 1));
  if (result.tolerates == ceiling) result.tolerates = result.at_most;
  return result;
}

RobustnessResult Checker::robustness(RobustnessGoal goal, std::uint32_t lose) {
  const std::uint32_t ceiling = std::max(critical_in_degree(network_), 1U);
  const auto nodes = static_cast<std::uint32_t>(network_.node_count());
  resume([&] { return "robustness" + stored_count("lose", lose); });
  // Without losses, that takes linear time.
  const Verdict connected = schedule_.advance(asked(1, 1, lose)).verdict;
  Ladder r(
      schedule_, [this, lose](std::uint32_t level) { return asked(level, 1, lose); },
      connected == Verdict::holds ? 1 : 0, connected == Verdict::fails ? 0 : ceiling);
  std::optional<Ladder> s;
  std::uint32_t r_of_s = 0;
  // Every member hears at least 0 nodes, so at r = 0 every s holds.
  const auto s_at_proved_r = [&]() -> Ladder& {
    if (!s || r_of_s != r.proved())
      s.emplace(
          schedule_, [this, lose, at = r.proved()](std::uint32_t level) { return asked(at, level, lose); },
          r.proved() > 0 ? 1 : nodes, nodes);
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
    if (r.proved() > 0)
      certify_early(ladder,
                    robustness_question(r.proved(), s && r_of_s == r.proved() ? s->proved() : 1, lose));
    pulse(ladder, s_is_due ? "s" : "r");
  }
  save();
  RobustnessResult result;
  result.lose = lose;
  result.r = r.proved();
  result.r_at_most = r.at_most();
  result.witness = robustness_witness(r.at_most() + 1, 1, lose);
  result.certified =
      certify_robustness(result.r, goal == RobustnessGoal::r_only ? 1 : s_at_proved_r().proved(), lose);
  if (goal == RobustnessGoal::r_only) return result;
  result.s = s_at_proved_r().proved();
  const std::uint32_t s_at_most = s_at_proved_r().at_most();
  result.s_at_most = s_at_most;
  if (s_at_most < nodes) result.s_witness = robustness_witness(r.proved(), s_at_most + 1, lose);
  return result;
}

}  // namespace iabc::solver
