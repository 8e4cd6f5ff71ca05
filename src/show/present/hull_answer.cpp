#include <fmt/format.h>

#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/hull.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

const char* why_open(const HullResult& result) {
  return result.is_between ? "the network breaks the sufficient condition and meets the necessary ones, and "
                             "no exact condition is known"
                           : "the search ran out of time";
}

std::string hull_witness_text(const Network& network, const HullWitness& witness, const Threat& threat) {
  if (witness.third.empty()) return witness_text(network, witness, threat);
  std::string roles = roles_text(network, witness);
  const std::string two = groups_text(network, witness);
  roles.insert(roles.find(two) + two.size(),
               fmt::format("  Third group ({}): {}\n", grouped_digits(witness.third.size()),
                           node_list(network, witness.third)));
  return roles + paragraph(fmt::format("Why: no member hears more than {} from any one other group and from "
                                       "no group together. So if the groups start "
                                       "at the corners of a triangle, and the faulty nodes echo each "
                                       "member's own point, no member ever moves.",
                                       counted(threat.faults(), "honest node")));
}

std::string most_for_hull_text(const Network& network, const HullResult& result) {
  const auto phrase = [&](std::uint32_t faults) { return faults_phrase(result.threat.with_faults(faults)); };
  const std::string subject = fmt::format("the network ({})", size_phrase(network));
  const std::uint32_t at_most = result.at_most().value_or(0);
  std::string lines;
  if (!result.is_open()) {
    lines = fmt::format("Under the hull rule, {} {}.\n", subject,
                        result.tolerates ? "tolerates " + phrase(at_most) + ", and no more"
                                         : "does not tolerate " + phrase(0));
  } else {
    lines =
        fmt::format("Undecided: under the hull rule, {} tolerates at most {}, and {}.\n", subject,
                    phrase(at_most),
                    result.tolerates ? fmt::format("at least {}", *result.tolerates) : "nothing is proved") +
        paragraph(fmt::format("Why: in between, {}.", why_open(result)));
  }
  return lines + (result.tolerates ? merging_text(network) : "") +
         fmt::format("\nWhy not {}:\n", result.threat.faults()) +
         hull_witness_text(network, result.witness.value(), result.threat);
}

}  // namespace

std::string text(const Network& network, const HullResult& result) {
  if (result.asks_the_most) return most_for_hull_text(network, result);
  const std::string faults = faults_phrase(result.threat);
  if (result.witness)
    return fmt::format("No: under the hull rule, the network ({}) does not tolerate {}.\n",
                       size_phrase(network), faults) +
           hull_witness_text(network, *result.witness, result.threat);
  if (result.verdict == Verdict::holds)
    return fmt::format("{}: under the hull rule, the network ({}) tolerates {}.\n", yes_word(network),
                       size_phrase(network), faults) +
           paragraph(fmt::format(
               "Why: of any two groups, one has a member that hears more than {} outside its own. So the "
               "nodes "
               "agree on a point in the convex hull of the honest inputs, up to rounding.",
               counted(2 * std::uint64_t{result.threat.faults()} + result.threat.miss(), "honest node"))) +
           merging_text(network);
  return fmt::format(
             "Undecided: it is not known whether the hull rule agrees on the network ({}) despite {}.\n",
             size_phrase(network), faults) +
         paragraph(fmt::format("Why: {}.", why_open(result)));
}

std::string json(const Network& network, const HullResult& result) {
  Json answer = answer_about(network);
  add_threat(answer, network, result.threat);
  answer["rule"] = to_string(Rule::hull);
  answer["dimensions"] = 2;
  if (result.asks_the_most) {
    answer["tolerates"] = or_null(result.tolerates);
    answer["at_most"] = or_null(result.at_most());
  } else {
    answer["faults"] = result.threat.faults();
    answer["verdict"] = verdict_json(result.verdict);
    answer["method"] = result.verdict == Verdict::undecided
                           ? "none"
                           : (result.witness ? "necessary condition" : "sufficient condition");
  }
  answer["reason"] = result.is_open() ? Json(why_open(result)) : Json();
  answer["witness"] = result.witness ? witness_json(network, *result.witness, result.threat) : Json();
  if (result.witness && !result.witness->third.empty())
    answer["witness"]["third"] = names_json(network, result.witness->third);
  return one_line(answer);
}

}  // namespace iabc::present
