#include <fmt/format.h>

#include <cmath>

#include "present/answers.hpp"
#include "present/json_parts.hpp"
#include "present/phrases.hpp"
#include "support/words.hpp"

namespace iabc::present {
namespace {

std::string magnitude(double log10) {
  if (log10 < 9) return grouped_digits(static_cast<std::uint64_t>(std::llround(std::pow(10, log10))));
  return log10 < 1e9 ? fmt::format("10^{:.1f}", log10) : fmt::format("10^(10^{:.1f})", std::log10(log10));
}

}  // namespace

std::string text(const Network& network, const RoundsQuestion& question, const RoundsResult& result) {
  if (result.check.verdict == Verdict::fails)
    return "No number of rounds is enough.\n" + text(network, result.check);
  if (result.check.verdict == Verdict::undecided) return text(network, result.check);
  const std::string rate = !result.one_round_rate
                               ? "not found in time"
                               : fmt::format("{:.6g}{}", *result.one_round_rate,
                                             *result.one_round_rate < 1 ? " of the spread is left at worst"
                                                                        : ", which proves nothing");
  std::string lines =
      fmt::format("Deploy with {}. {}\n", counted(result.suggested, "round"),
                  result.suggestion_is_proved() ? "That is a guarantee."
                                                : "That is twice the worst seen, and no guarantee.");
  lines += fmt::format("  For inputs from {:g} to {:g}, a spread below {:g} and {}.\n\n", question.low,
                       question.high, question.epsilon, faults_phrase(Model::link, question.faults));
  lines += fmt::format("Guaranteed: {} rounds, by the {}.\n",
                       result.proved ? grouped_digits(*result.proved) : magnitude(result.proved_log10),
                       result.proved_by);
  lines += fmt::format("  One-round rate: {}\n", rate);
  if (result.envelope_rounds)
    lines += fmt::format("  Envelope bound: {}\n", grouped_digits(*result.envelope_rounds));
  lines += fmt::format("  Propagation bound: {}\n", magnitude(result.propagation_log10));
  lines +=
      fmt::format("  The paper's t_end: {} (r = {}, beta = 1/{:.0f})\n",
                  std::isfinite(result.paper_log10) ? magnitude(result.paper_log10)
                                                    : fmt::format("10^(10^{:.1f})", result.paper_log10_log10),
                  magnitude(result.reduced_graphs_log10), 1 / result.beta);
  lines += fmt::format("Worst seen: {}, in a search over inputs and attacks. That is no guarantee.\n",
                       counted(result.worst_seen, "round"));
  if (question.epsilon < 1e-13 * std::max(std::abs(question.low), std::abs(question.high))) {
    lines += "These counts are for exact arithmetic; doubles of this size may never come that close.\n";
  }
  return lines;
}

std::string json(const Network& network, const RoundsQuestion& question, const RoundsResult& result) {
  Json answer = answer_about(network);
  answer["model"] = "link";
  answer["faults"] = question.faults;
  answer["epsilon"] = question.epsilon;
  answer["range"] = {question.low, question.high};
  answer["verdict"] = verdict_json(result.check.verdict);
  answer["witness"] = result.check.witness ? witness_json(network, *result.check.witness) : Json(nullptr);
  const auto set = [&](const char* key, const Json& value) {
    answer[key] = result.check.verdict == Verdict::holds ? value : Json(nullptr);
  };
  set("paper_log10", result.paper_log10);
  set("paper_log10_log10", result.paper_log10_log10);
  set("r_log10", result.reduced_graphs_log10);
  set("beta", result.beta);
  set("beta_log10", std::log10(result.beta));
  set("propagation_log10", result.propagation_log10);
  set("one_round_rate", or_null(result.one_round_rate));
  set("envelope_rounds", or_null(result.envelope_rounds));
  set("proved_log10", result.proved_log10);
  set("proved", or_null(result.proved));
  set("proved_by", result.proved_by);
  set("worst_seen", result.worst_seen);
  set("suggested", result.suggested);
  set("suggested_is_proved", result.suggestion_is_proved());
  return one_line(answer);
}

}  // namespace iabc::present
