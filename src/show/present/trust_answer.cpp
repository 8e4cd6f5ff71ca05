#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/trust.hpp"
#include "show/present/optimum.hpp"
#include "show/present/phrases.hpp"
#include "show/present/repeating_answer.hpp"

namespace iabc::present {

std::string text(const Network& network, const TrustResult& result) {
  const Threat& threat = result.threat;
  const std::string goal =
      faults_phrase(threat.trusting({})) + (result.repetition ? ", played over and over" : "");
  const std::size_t given = threat.trusted().size() - result.chosen.size();
  const std::string nodes = result.repetition ? nodes_text(result.repetition->rule.value_or(Rule::wmsr),
                                                           result.repetition->memory.value_or(0))
                                              : rule_text(network, threat);
  if (result.witness)
    return fmt::format(
        "No choice of nodes to trust can tolerate {}.\nThis split remains with every candidate trusted:\n{}",
        goal,
        result.repetition ? roles_text(network, *result.witness)
                          : split_text(network, *result.witness, threat));
  if (result.verdict == Verdict::undecided)
    return fmt::format(
        "Undecided: no choice of nodes to trust was confirmed in time to tolerate {}.\n  Lower bound: {}\n",
        goal, result.lower_bound);
  if (result.chosen.empty())
    return fmt::format("Trust no {}node: the network already tolerates {}.\n", given > 0 ? "further " : "",
                       goal) +
           certified_text(result.certified) + nodes + merging_text(network);
  const bool priced = result.cost != static_cast<double>(result.chosen.size());
  return fmt::format("Trust {}{} to tolerate {}.\n    {}\n  The exact checker confirmed the result.\n",
                     counted(result.chosen.size(), given > 0 ? "more node" : "node"),
                     priced ? fmt::format(", costing {},", result.cost) : "", goal,
                     node_list(network, result.chosen, 40)) +
         certified_text(result.certified) +
         optimality_text(result.optimal, result.lower_bound, result.ending) + nodes + condition_text(threat) +
         merging_text(network);
}

std::string json(const Network& network, const TrustResult& result) {
  Json answer = answer_about(network);
  add_threat(answer, network, result.threat);
  if (result.repetition)
    add_repetition(answer, result.repetition->rule.value_or(Rule::wmsr),
                   result.repetition->memory.value_or(0));
  const auto if_found = [&](const Json& value) { return result.verdict == Verdict::holds ? value : Json(); };
  answer["faults"] = result.threat.faults();
  answer["verdict"] = verdict_json(result.verdict);
  answer["trusted"] = if_found(names_json(network, result.threat.trusted()));
  answer["chosen"] = if_found(names_json(network, result.chosen));
  answer["cost"] = if_found(whole_if_possible(result.cost));
  answer["lower_bound"] = result.witness ? Json() : whole_if_possible(result.lower_bound);
  answer["certified"] = result.certified;
  answer["optimal"] = result.optimal;
  answer["witness"] = result.witness ? witness_json(network, *result.witness, result.threat) : Json();
  answer["ending"] = ending_json(result.ending);
  return one_line(answer);
}

}  // namespace iabc::present
