#include <fmt/format.h>

#include <cmath>

#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/options.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/phrases.hpp"
#include "simulate/adversaries/roster.hpp"

namespace iabc::present {
namespace {

using Ending = RoundsResult::Ending;

/// From here on, the proved count is slow enough for the estimate to be worth a thought.
constexpr std::uint64_t many_times_seen = 3;

std::string magnitude(double log10) {
  if (log10 < 9) return grouped_digits(static_cast<std::uint64_t>(std::llround(std::pow(10, log10))));
  return log10 < 1e9 ? fmt::format("10^{:.1f}", log10) : fmt::format("10^(10^{:.1f})", std::log10(log10));
}

std::string time_taken(const RoundsQuestion& question, std::uint64_t rounds) {
  return duration_phrase(static_cast<double>(rounds) * question.slot_ms / 1000);
}

bool has_lag_or_trust(const RoundsQuestion& question) {
  return question.lag > 0 || !question.trusted.empty();
}

std::string lead(const RoundsQuestion& question, const RoundsResult& result) {
  const char* const verb = has_lag_or_trust(question) ? "Allow" : "Deploy with";
  if (result.slowest_ending == Ending::stuck) return "No number of rounds is enough for this epsilon.\n";
  if (result.suggestion_is_proved())
    return fmt::format("{} {}. That is a guarantee.\n", verb, counted(result.suggested, "round"));
  if (result.slowest_ending == Ending::unfinished)
    return fmt::format("More than {} are needed, and no practical number is a guarantee.\n",
                       counted(result.worst_seen, "round"));
  return fmt::format("{} {}. That is twice the worst seen, and no guarantee.\n", verb,
                     counted(result.suggested, "round"));
}

std::string times(const RoundsQuestion& question, const RoundsResult& result) {
  const std::string slot = fmt::format("  At {:g} ms a round ({})", question.slot_ms, option::slot.flag());
  const bool agreed = result.slowest_ending == Ending::agreed;
  if (agreed && result.proved > many_times_seen * std::max<std::uint64_t>(result.worst_seen, 1)) {
    return fmt::format(
        "{}, there is a choice:\n    {} in {}, a guarantee\n    {} in {}, twice the worst seen and no "
        "guarantee\n{}",
        slot, counted(*result.proved, "round"), time_taken(question, *result.proved),
        counted(result.estimate(), "round"), time_taken(question, result.estimate()),
        has_lag_or_trust(question)
            ? ""
            : fmt::format("  A longer {} may prove fewer.\n", option::time_limit.flag()));
  }
  if (!agreed && !result.suggestion_is_proved()) return "";
  return fmt::format("{}, that takes {}.\n", slot, time_taken(question, result.suggested));
}

std::string bounds(const Network& network, const RoundsResult& result) {
  std::string lines =
      result.proved
          ? fmt::format("Guaranteed: {}, by the {}.\n", counted(*result.proved, "round"), result.proved_by)
      : result.epsilon_too_fine
          ? "Guaranteed: nothing, for this epsilon.\n"
          : fmt::format("Guaranteed: nothing once rounding counts; in exact arithmetic, {} rounds.\n",
                        magnitude(result.proved_log10));
  lines += fmt::format("  Pair bound: {}\n", result.pair_rounds ? grouped_digits(*result.pair_rounds)
                                                                : "none, since " + result.pair_note);
  if (result.envelope_rounds)
    lines += fmt::format("  Envelope bound: {}\n", grouped_digits(*result.envelope_rounds));
  if (result.beta > 0 && !network.has_parallel_links()) {
    lines += fmt::format("  One-round rate: {}\n",
                         !result.one_round_rate
                             ? "not found in time"
                             : fmt::format("{:.6g}{}", *result.one_round_rate,
                                           *result.one_round_rate < 1 ? " of the spread is left at worst"
                                                                      : ", which proves nothing"));
  }
  lines += fmt::format("  Propagation bound, in exact arithmetic: {}\n", magnitude(result.propagation_log10));
  if (result.beta == 0) return lines;
  return lines + fmt::format("  The paper's t_end, in exact arithmetic: {} (r = {}, beta = 1/{:.0f})\n",
                             std::isfinite(result.paper_log10)
                                 ? magnitude(result.paper_log10)
                                 : fmt::format("10^(10^{:.1f})", result.paper_log10_log10),
                             magnitude(result.reduced_graphs_log10), 1 / result.beta);
}

std::string worst_seen(const RoundsResult& result) {
  const std::string rounds = counted(result.worst_seen, "round");
  if (result.slowest_ending == Ending::agreed)
    return fmt::format("Worst seen: {}, in a search over inputs and attacks. That is no guarantee.\n",
                       rounds);
  return fmt::format(
      "Worst seen: a run with a spread of {:.3g} after {}, {}.\n", result.slowest_spread, rounds,
      result.slowest_ending == Ending::stuck ? "which never falls again" : "when the search had to leave it");
}

}  // namespace

std::string caveats_text(const Network& network, const RoundsQuestion& question) {
  return (question.lag > 0 ? fmt::format("  The spread is over the last {}.\n",
                                         counted(question.lag + std::uint64_t{1}, "round"))
                           : "") +
         rule_text(network, threat_of(question)) + deaths_text(threat_of(question)) + merging_text(network);
}

std::string rounding_text(const RoundsResult& result) {
  if (!result.epsilon_too_fine) return "";
  return fmt::format(
      "  Epsilon is too fine for this range: rounding {} keep the states further apart.\n{}",
      result.slowest_ending == Ending::stuck ? "can" : "may",
      result.least_epsilon
          ? fmt::format("  The least epsilon with a guarantee is {:g}. Inputs nearer to 0 allow "
                        "a finer one.\n",
                        *result.least_epsilon)
          : "  No epsilon below the width of the range has a guarantee.\n");
}

std::string text(const Network& network, const RoundsQuestion& question, const RoundsResult& result) {
  if (result.check.verdict == Verdict::fails)
    return "No number of rounds is enough.\n" + text(network, result.check);
  if (result.check.verdict == Verdict::undecided) return text(network, result.check);
  return lead(question, result) +
         fmt::format("  For inputs from {} to {}, a spread below {:g} and {}.\n", question.low, question.high,
                     question.epsilon, faults_phrase(threat_of(question))) +
         caveats_text(network, question) + rounding_text(result) + times(question, result) + "\n" +
         bounds(network, result) + worst_seen(result);
}

std::string json(const Network& network, const RoundsQuestion& question, const RoundsResult& result) {
  Json answer = answer_about(network);
  add_threat(answer, network, threat_of(question));
  answer["faults"] = question.faults;
  answer["epsilon"] = question.epsilon;
  answer["range"] = {question.low, question.high};
  answer["slot_ms"] = question.slot_ms;
  answer["verdict"] = verdict_json(result.check.verdict);
  answer["witness"] = result.check.witness ? witness_json(network, *result.check.witness, threat_of(question))
                                           : Json(nullptr);
  const auto set = [&](const char* key, const Json& value) {
    answer[key] = result.check.verdict == Verdict::holds ? value : Json(nullptr);
  };
  const auto set_for_links = [&](const char* key, double value) {
    set(key, result.beta > 0 ? Json(value) : Json(nullptr));
  };
  set_for_links("paper_log10", result.paper_log10);
  set_for_links("paper_log10_log10", result.paper_log10_log10);
  set_for_links("r_log10", result.reduced_graphs_log10);
  set_for_links("beta", result.beta);
  set_for_links("beta_log10", std::log10(result.beta));
  set("propagation_log10", result.propagation_log10);
  set("one_round_rate", or_null(result.one_round_rate));
  set("envelope_rounds", or_null(result.envelope_rounds));
  set("pair_rounds", or_null(result.pair_rounds));
  set("pair_note", result.pair_rounds ? Json(nullptr) : Json(result.pair_note));
  set("proved_log10", result.proved_log10);
  set("proved", or_null(result.proved));
  set("proved_by", result.proved_by.empty() ? Json(nullptr) : Json(result.proved_by));
  set("epsilon_too_fine", result.epsilon_too_fine);
  set("least_epsilon", or_null(result.least_epsilon));
  set("worst_seen", result.worst_seen);
  set("slowest_ending",
      std::array{"agreed", "stuck", "unfinished"}.at(static_cast<std::size_t>(result.slowest_ending)));
  set("slowest_spread", result.slowest_spread);
  set("slowest_faulty_nodes", names_json(network, result.slowest.faulty_nodes));
  if (question.lose > 0)
    set("slowest_lost_nodes", names_json(network, simulation::Roster(network, result.slowest).dead_in(1)));
  set("estimate", result.estimate());
  set("suggested", result.suggested);
  set("suggested_is_proved", result.suggestion_is_proved());
  return one_line(answer);
}

}  // namespace iabc::present
