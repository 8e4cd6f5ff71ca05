#include <fmt/format.h>

#include "check/turns/proofs.hpp"
#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "show/present/fields.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/phrases.hpp"
#include "show/present/repeating_answer.hpp"

namespace iabc::present {
namespace {

void add_witness(Json& answer, const Network& whole, const Witness& witness, const Threat& threat) {
  answer["witness"] = witness_json(whole, witness, threat);
  const std::uint64_t needed = senders_needed(whole, threat);
  const Network& network = whole.simple();
  const std::vector<NodeId> nodes = nodes_short_of(network, needed);
  answer["missing_in_links"] = verbatim_items("{}", nodes.size(), [&](std::string& json, std::size_t index) {
    append_json_string(json, network.name(nodes[index]));
    (json += ':') += std::to_string(needed - network.in_degree(nodes[index]));
  });
}

std::string why_proved(const std::string& method) {
  const auto reason = solver::reason_of_proof(method);
  return reason ? fmt::format("  Why: {}.\n", *reason) : "";
}

std::string bounds_phrase(const char* name, std::uint32_t proved, std::uint32_t at_most) {
  return proved == at_most ? fmt::format("{} = {}", name, proved)
                           : fmt::format("{} is at least {} and at most {}", name, proved, at_most);
}

std::string why_not_robust(const Network& network, const Witness& witness, std::uint32_t r, std::uint32_t s) {
  return (s == 1 ? fmt::format("no member of these groups hears more than {} outside its group.\n",
                               counted(r - 1, network.has_parallel_links() ? "link" : "node") +
                                   (network.has_parallel_links() ? " from" : ""))
                 : fmt::format("these groups have no more than {} hearing {} or more from outside.\n",
                               counted(s - 1, "member"), r)) +
         roles_text(network, witness);
}

std::string open_ended_text(const Network& network, const ToleranceResult& result) {
  const Threat threat = threat_of(result);
  if (result.unlimited())
    return fmt::format("The network ({}) tolerates {}.\n", size_phrase(network), any_faults_phrase(threat)) +
           why_proved(result.method) + certified_text(result.certified) + rule_text(network, threat) +
           merging_text(network);
  if (!result.tolerates)
    return "Undecided: the search stopped with neither a proof nor a witness for any number of faults.\n";
  return fmt::format("Undecided: the network ({}) tolerates at least {}, and no number is known to fail.\n",
                     size_phrase(network), faults_phrase(threat.with_faults(*result.tolerates))) +
         certified_text(result.certified);
}

std::string leaders_text(const Network& network, const RobustnessResult& result) {
  return fmt::format("The network ({}) is {}, and no more.\n  {}\n{}\nWhy not r = {}: {}",
                     size_phrase(network), robust_phrase(result.r, 1, result.leaders.size()),
                     result.r == 0
                         ? "Some followers never hear of the leaders."
                         : fmt::format("Followers reach the honest leaders' range despite {}.",
                                       faults_phrase({model_for_leaders(network), (result.r - 1) / 2})),
                     certified_text(result.certified) + merging_text(network), result.r + 1,
                     unreached_text(network, result.witness, result.r + 1));
}

Json result_fields(const Network& network, const CheckResult& result) {
  Json answer = answer_about(network);
  add_threat(answer, network, threat_of(result));
  answer["faults"] = result.faults;
  answer["verdict"] = verdict_json(result.verdict);
  answer["method"] = result.method.empty() ? "none" : result.method;
  answer["witness"] = nullptr;
  if (result.witness) add_witness(answer, network, *result.witness, threat_of(result));
  if (result.proved_faults) answer["tolerates"] = *result.proved_faults;
  if (result.certified) answer["certified"] = *result.certified;
  return answer;
}

Json result_fields(const Network& network, const ToleranceResult& result) {
  Json answer = answer_about(network);
  add_threat(answer, network, threat_of(result));
  answer["tolerates"] = or_null(result.tolerates);
  answer["at_most"] = result.open_ended ? Json() : or_null(result.at_most);
  if (!result.trusted.empty()) answer["unlimited"] = result.unlimited();
  answer["method"] = result.method.empty() ? "none" : result.method;
  answer["witness"] = nullptr;
  if (!result.open_ended)
    add_witness(answer, network, result.witness, threat_of(result).with_faults(result.witness_faults()));
  if (result.certified) answer["certified"] = *result.certified;
  return answer;
}

/// The fields that every answer about robustness begins with.
void add_robustness(Json& answer, const Network& network, const auto& asked) {
  if (!asked.leaders.empty()) answer["leaders"] = names_json(network, asked.leaders);
  if (asked.lose > 0) answer["lose"] = asked.lose;
  answer["r"] = asked.r;
}

Json result_fields(const Network& network, const RobustnessResult& result) {
  Json answer = answer_about(network);
  add_robustness(answer, network, result);
  const Threat threat = Threat().losing(result.lose);
  answer["r_at_most"] = result.r_at_most;
  answer["s"] = or_null(result.s);
  answer["s_at_most"] = or_null(result.s_at_most);
  answer["witness"] = witness_json(network, result.witness, threat);
  answer["s_witness"] = result.s_witness ? witness_json(network, *result.s_witness, threat) : Json(nullptr);
  if (result.certified) answer["certified"] = *result.certified;
  return answer;
}

Json result_fields(const Network& network, const RobustnessCheck& result) {
  Json answer = answer_about(network);
  add_robustness(answer, network, result);
  const Threat threat = Threat().losing(result.lose);
  answer["s"] = result.s;
  answer["verdict"] = verdict_json(result.verdict);
  answer["method"] = result.method.empty() ? "none" : result.method;
  answer["witness"] = result.witness ? witness_json(network, *result.witness, threat) : Json(nullptr);
  answer["proved"] =
      result.verdict == Verdict::undecided ? Json{result.proved_r, result.proved_s} : Json(nullptr);
  if (result.certified) answer["certified"] = *result.certified;
  return answer;
}

}  // namespace

std::string headline(const Network& network, const CheckResult& result) {
  const std::string faults = faults_phrase(threat_of(result));
  if (result.verdict == Verdict::holds)
    return fmt::format("{}: the network ({}) tolerates {}.\n", yes_word(network), size_phrase(network),
                       faults);
  if (result.witness)
    return fmt::format("No: the network ({}) does not tolerate {}.\n", size_phrase(network), faults);
  return fmt::format("Undecided: the search stopped with neither a proof nor a witness for {}.\n", faults);
}

std::string text(const Network& network, const CheckResult& result) {
  std::string lines = headline(network, result);
  if (result.verdict != Verdict::holds && !result.witness) {
    if (!result.proved_faults && (result.lose > 0 || result.miss > 0))
      return lines + "  Nothing is proved so far.\n";
    return lines +
           fmt::format("  Proved so far: the network ({}) tolerates {}.\n", size_phrase(network),
                       faults_phrase(threat_of(result).with_faults(result.proved_faults.value_or(0))));
  }
  if (result.witness) return lines + witness_text(network, *result.witness, threat_of(result));
  return lines + why_proved(result.method) + certified_text(result.certified) +
         condition_text(threat_of(result)) + rule_text(network, threat_of(result)) + merging_text(network);
}

std::string text(const Network& network, const ToleranceResult& result) {
  if (result.open_ended) return open_ended_text(network, result);
  const std::string why =
      witness_text(network, result.witness, threat_of(result).with_faults(result.witness_faults()));
  if (!result.tolerates && result.at_most)
    return fmt::format(
        "Undecided: the network ({}) tolerates at most {}, and nothing is proved.\n\nWhy not {}:\n{}",
        size_phrase(network), faults_phrase(threat_of(result).with_faults(*result.at_most)),
        result.witness_faults(), why);
  if (!result.tolerates)
    return fmt::format("The network ({}) cannot agree even with no fault{}{}.\n{}", size_phrase(network),
                       result.witness.lost_nodes.empty()
                           ? ""
                           : ", after losing " + counted(result.witness.lost_nodes.size(), "node"),
                       hardships_phrase(threat_of(result).losing(0)), why);
  const std::string faults = faults_phrase(threat_of(result).with_faults(*result.tolerates));
  const std::string answer =
      result.exact() ? fmt::format("The network ({}) tolerates {}{}.", size_phrase(network), faults,
                                   result.tolerates == 0U && result.lose == 0 && result.miss == 0
                                       ? ": it agrees only if nothing fails"
                                       : ", and no more")
                     : fmt::format("Undecided: the network ({}) tolerates at least {}, and at most {}.",
                                   size_phrase(network), faults, result.witness_faults() - 1);
  return fmt::format("{}\n{}\nWhy not {}:\n{}", answer,
                     why_proved(result.method) + certified_text(result.certified) +
                         (result.trusted.empty() ? "" : rule_text(network, threat_of(result))) +
                         merging_text(network),
                     result.witness_faults(), why);
}

std::string text(const Network& network, const RobustnessResult& result) {
  if (!result.leaders.empty()) return leaders_text(network, result);
  std::string lines = fmt::format(
      "{}{}{}{} ({}).\n",
      result.exact() ? "Robustness: " : "Undecided: ", bounds_phrase("r", result.r, result.r_at_most),
      result.s ? (result.r == result.r_at_most ? ", " : fmt::format("; at r = {}, ", result.r)) +
                     bounds_phrase("s", *result.s, result.s_at_most.value_or(0))
               : "",
      losses_phrase(result.lose), size_phrase(network));
  lines += certified_text(result.certified) + merging_text(network) +
           fmt::format("\nWhy not r = {}: {}", result.r_at_most + 1,
                       why_not_robust(network, result.witness, result.r_at_most + 1, 1));
  if (result.s_witness) {
    const std::uint32_t s = result.s_at_most.value_or(0) + 1;
    lines += fmt::format("\nWhy not s = {}: {}", s, why_not_robust(network, *result.s_witness, result.r, s));
  }
  return lines;
}

std::string text(const Network& network, const RobustnessCheck& result) {
  const std::string robust =
      robust_phrase(result.r, result.s, result.leaders.size()) + losses_phrase(result.lose);
  if (result.verdict == Verdict::undecided) {
    return fmt::format(
        "Undecided: the search stopped with neither a proof nor a witness for {}.\n  Proved so far: the "
        "network ({}) is {}.\n",
        robust, size_phrase(network),
        robust_phrase(result.proved_r, result.proved_s) + losses_phrase(result.lose));
  }
  if (!result.witness)
    return fmt::format("{}: the network ({}) is {}.\n{}", yes_word(network), size_phrase(network), robust,
                       why_proved(result.method) + certified_text(result.certified) + merging_text(network));
  return fmt::format("No: the network ({}) is not {}.\n  Why: {}", size_phrase(network), robust,
                     result.leaders.empty() ? why_not_robust(network, *result.witness, result.r, result.s)
                                            : unreached_text(network, *result.witness, result.r));
}

Json fields_of(const Network& network, const Finding& finding) {
  return std::visit([&](const auto& result) { return result_fields(network, result); }, finding);
}

std::string json(const Network& network, const CheckResult& result) {
  return one_line(result_fields(network, result));
}
std::string json(const Network& network, const ToleranceResult& result) {
  return one_line(result_fields(network, result));
}
std::string json(const Network& network, const RobustnessResult& result) {
  return one_line(result_fields(network, result));
}
std::string json(const Network& network, const RobustnessCheck& result) {
  return one_line(result_fields(network, result));
}

std::string text(const Network& /*network*/, const Verification& result) {
  std::string lines = result.flaw ? fmt::format("Not valid: {}.\n", *result.flaw) : "";
  for (const std::string& shown : result.shown)
    lines += fmt::format("Valid: the {} shows that the network {}.\n",
                         result.is_of_certificate ? "certificate" : "witness", shown);
  return lines;
}

std::string json(const Network& network, const Verification& result) {
  Json answer = answer_about(network);
  answer["valid"] = !result.flaw;
  answer["flaw"] = or_null(result.flaw);
  if (!result.question) return one_line(answer);
  const Inquiry& question = *result.question;
  if (question.is_about_faults()) {
    add_threat(answer, network, threat_of(question));
    answer["faults"] = question.faults;
  } else {
    add_robustness(answer, network, question);
    answer["s"] = question.s;
  }
  if (result.rule) add_repetition(answer, *result.rule, result.memory.value_or(0));
  return one_line(answer);
}

std::string with_file(const std::string& json, const std::string& file) {
  const std::string first = one_line({{"file", file}});
  return first.substr(0, first.rfind('}')) + "," + json.substr(1);
}

}  // namespace iabc::present
