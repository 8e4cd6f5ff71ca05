#include "show/present/repeating_answer.hpp"

#include <fmt/format.h>

#include "check/turns/proofs.hpp"
#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/options.hpp"
#include "show/present/fields.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

std::string lasting_split_text(const Network& nodes, const Witness& witness, const Threat& threat,
                               Rule rule) {
  const bool has_links = !witness.faulty_links.empty() || !witness.missed_links.empty();
  return roles_text(nodes, witness) +
         paragraph(fmt::format(
             "In no round does a member have more from outside its group than it ignores{}{}{}. So if one "
             "group "
             "starts low and the other high, neither ever moves.{}",
             threat.miss() > 0 ? " or misses" : "",
             witness.faulty_links.empty() && witness.faulty_nodes.empty() ? "" : ", apart from the faults",
             rule == Rule::trimmed && threat.faults() > 0
                 ? fmt::format("; under the trimmed rule, a node with at most {} ignores them all",
                               counted(2 * std::uint64_t{threat.faults()}, "sender"))
                 : "",
             has_links ? " A link that is listed is faulty or missed only in the rounds that need it."
                       : "")) +
         condition_text(threat);
}

std::string proof_text(const Network& nodes, const std::string& method, std::optional<bool> certified) {
  const auto reason = solver::reason_of_proof(method);
  return (reason ? fmt::format("  Why: {}.\n", *reason) : "") + certified_text(certified) +
         merging_text(nodes);
}

std::string words_of(const Network& nodes, const std::string& subject, const CheckResult& result, Rule rule) {
  const Threat threat = threat_of(result);
  const std::string faults = faults_phrase(threat);
  if (result.verdict == Verdict::holds)
    return fmt::format("{}: {} tolerates {}.\n", yes_word(nodes), subject, faults) +
           proof_text(nodes, result.method, result.certified) + condition_text(threat);
  if (!result.witness)
    return fmt::format("Undecided: the search stopped with neither a proof nor a witness for {}.\n", faults);
  return fmt::format("No: {} does not tolerate {}.\n", subject, faults) +
         lasting_split_text(nodes, *result.witness, threat, rule);
}

std::string words_of(const Network& nodes, const std::string& subject, const ToleranceResult& result,
                     Rule rule) {
  const Threat threat = threat_of(result);
  std::string lines;
  if (result.unlimited()) {
    lines = fmt::format("Yes: {} tolerates {}.\n", subject, any_faults_phrase(threat));
  } else if (!result.at_most) {
    lines = fmt::format("No: {} cannot agree even with no fault{}.\n", subject, hardships_phrase(threat));
  } else if (!result.tolerates) {
    lines = "Undecided: the search stopped with no proof for any number of faults.\n";
  } else {
    const std::string faults = faults_phrase(threat.with_faults(*result.tolerates));
    lines = result.exact() ? fmt::format("When {} tolerates {}, and no more.\n", subject, faults)
                           : fmt::format("Undecided: {} tolerates at least {}.\n", subject, faults);
  }
  if (result.tolerates) lines += proof_text(nodes, result.method, result.certified);
  if (result.open_ended) return lines;
  return lines + (result.at_most ? fmt::format("\nWhy not {}:\n", result.witness_faults()) : "") +
         lasting_split_text(nodes, result.witness, threat.with_faults(result.witness_faults()), rule);
}

}  // namespace

std::string nodes_text(Rule rule, std::uint32_t memory) {
  return fmt::format(
      "  The nodes use the {} rule, and {}.\n", to_string(rule),
      memory == 0 ? "remember nothing" : "keep each sender's newest value for " + counted(memory, "round"));
}

void add_repetition(Json& answer, Rule rule, std::uint32_t memory) {
  answer.erase("links");
  answer["repeating"] = true;
  answer["memory"] = memory;
  answer["rule"] = to_string(rule);
}

std::string text(const Network& nodes, const RepeatingResult& result) {
  const std::string subject =
      fmt::format("played over and over, the network ({}, {})", counted(nodes.node_count(), "node"),
                  counted(result.snapshots, "snapshot"));
  const auto* const check = std::get_if<CheckResult>(&result.finding);
  std::string lines = check != nullptr
                          ? words_of(nodes, subject, *check, result.rule)
                          : words_of(nodes, subject, std::get<ToleranceResult>(result.finding), result.rule);
  return lines.insert(lines.find('\n') + 1, nodes_text(result.rule, result.memory));
}

Json fields_of(const Network& nodes, const RepeatingResult& result) {
  Json answer = fields_of(nodes, result.finding);
  answer.erase("missing_in_links");
  add_repetition(answer, result.rule, result.memory);
  answer["snapshots"] = result.snapshots;
  answer["windows"] = result.windows;
  return answer;
}

std::string json(const Network& nodes, const RepeatingResult& result) {
  return one_line(fields_of(nodes, result));
}

}  // namespace iabc::present
