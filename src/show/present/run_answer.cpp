#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/support/words.hpp"
#include "core/threat/trust.hpp"
#include "iabc/answers.hpp"
#include "iabc/options.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/phrases.hpp"
#include "simulate/adversaries/attack.hpp"

namespace iabc::present {
namespace {

/// A single value's phrase, or the first few coordinates' in brackets.
template <class Phrase>
std::string by_coordinate(const RunOptions& options, Phrase phrase) {
  constexpr std::size_t most_shown = 4;
  if (options.dimensions == 0) return phrase(0);
  std::string list;
  for (std::size_t column = 0; column < std::min(options.dimensions, most_shown); ++column)
    list += (column > 0 ? ", " : "(") +
            (options.columns.empty() ? "" : printable(options.column_name(column)) + " ") + phrase(column);
  return list + (options.dimensions > most_shown
                     ? fmt::format(", and {} more)", grouped_digits(options.dimensions - most_shown))
                     : ")");
}

/// The honest states' common value, with the digits that epsilon makes meaningful.
std::string agreed_value(const RunOptions& options, const RunResult& result) {
  NodeId honest = 0;
  while (std::ranges::binary_search(result.faulty_nodes, honest) ||
         std::ranges::binary_search(result.dead_nodes, honest))
    ++honest;
  return by_coordinate(options, [&](std::size_t column) {
    const double value = result.values[honest * options.width() + column];
    const double digits =
        std::ceil(std::log10(std::max(std::abs(value), options.epsilon)) - std::log10(options.epsilon));
    return fmt::format("{:.{}g}", value, static_cast<int>(std::clamp(digits, 3.0, 17.0)));
  });
}

/// At least six, and enough to show two digits of the difference.
int digits_to_tell_apart(double first, double second) {
  const double ratio = std::max(std::abs(first), std::abs(second)) / std::abs(first - second);
  return std::isfinite(ratio) && ratio > 1e4 ? std::min(static_cast<int>(std::log10(ratio)) + 3, 17) : 6;
}

std::string range_phrase(double low, double high) {
  return fmt::format("{0:.{2}g} to {1:.{2}g}", low, high, digits_to_tell_apart(low, high));
}

std::string timing_text(const RunOptions& options, const RunResult& result) {
  std::vector<std::string> parts;
  if (options.miss > 0 || result.total_missed > 0)
    parts.push_back(grouped_digits(result.total_missed) + " missed");
  if (options.lag > 0 || result.total_late > 0) parts.push_back(grouped_digits(result.total_late) + " late");
  if (result.total_lost > 0) parts.push_back(grouped_digits(result.total_lost) + " lost by chance");
  std::string lines = parts.empty() ? "" : fmt::format("  Other messages: {}.\n", fmt::join(parts, ", "));
  if (options.window() > 0)
    lines += fmt::format("  The spread and the range are over the last {}, since values so old {}.\n",
                         counted(options.window() + 1, "round"),
                         options.lag > 0 ? "may arrive" : "are remembered");
  return lines;
}

std::string attack_text(const Network& network, const RunOptions& options, const RunResult& result) {
  std::string lines =
      fmt::format("  Attack: {}, with {} in all. Rule: {}, for {}.\n", simulation::adversary_name(options),
                  counted(result.total_faults, "faulty message"), to_string(result.rule),
                  options.tuning.node_faults.empty() ? faults_phrase(threat_of(options).losing(0))
                                                     : "each node's own number of faults");
  lines += timing_text(options, result);
  if (!result.faulty_nodes.empty())
    lines +=
        fmt::format("  Faulty nodes, left out of the above: {}\n", node_list(network, result.faulty_nodes));
  if (!result.dead_nodes.empty())
    lines += fmt::format("  Dead nodes, left out of the above: {}\n", node_list(network, result.dead_nodes));
  if (std::ranges::any_of(options.deaths, [&](Death death) {
        return !std::ranges::binary_search(result.dead_nodes, death.node);
      }))
    lines += "  The run ended before all the nodes to be killed had died; " + option::rounds.flag() +
             " makes it go on.\n";
  if (result.first_excess_round && !has_plain_rule(options)) {
    lines += fmt::format("  Round {} was the first with faults beyond {}.\n", *result.first_excess_round,
                         faults_phrase(threat_of(options).losing(0)));
  } else if (result.first_excess_round) {
    const char* const broken =
        !result.valid() ? (result.reached_goal() ? "Validity broke." : "Validity and agreement broke.")
        : result.reached_goal() ? "Both held all the same."
                                : "Validity held, and agreement broke.";
    lines += fmt::format(
        "  Round {} was the first with faults beyond what the nodes assume, which voids both guarantees. "
        "{}\n",
        *result.first_excess_round, broken);
  }
  return lines;
}

std::string untrimmable_text(const Network& network, const RunOptions& options, const RunResult& result) {
  if (trimming_of(result.rule) != Trimming::extremes || options.faults == 0 || options.network_at ||
      !options.tuning.node_faults.empty() || options.after)
    return "";
  const std::uint64_t needed = senders_to_trim(options.faults);
  std::vector<NodeId> stuck = nodes_short_of(links_that_count(network, options.model), needed);
  const Trust trust(options.trusted);
  std::vector<bool> leads(network.node_count());
  for (const NodeId leader : options.leaders) leads[leader] = true;
  std::erase_if(stuck, [&](NodeId node) { return leads[node] || trust.has_any(network.senders(node)); });
  if (stuck.empty()) return "";
  return fmt::format(
      "  Too few {} to trim: a node with fewer than {} never moves{}.\n  That affects {}: {}\n",
      network.has_parallel_links() && has_faulty_nodes(options.model) ? "senders" : "incoming links", needed,
      trust.empty() ? "" : ", unless it hears a trusted node", counted(stuck.size(), "node"),
      node_list(network, stuck));
}

std::string hull_text(const RunResult& result, double distance) {
  if (distance == 0) return "  No honest node ever left the convex hull of the honest inputs.\n";
  const double rounding = 4 * std::numeric_limits<double>::epsilon() * static_cast<double>(result.rounds) *
                          std::max(std::abs(result.input_low), std::abs(result.input_high));
  return fmt::format("  Honest nodes left the convex hull of the honest inputs by up to {:.3g}{}.\n",
                     distance, distance <= rounding ? ", as rounding can" : "");
}

std::string measures_text(const RunOptions& options, const RunResult& result) {
  std::string lines = result.hull_distance ? hull_text(result, *result.hull_distance) : "";
  if (has_plain_rule(options)) return lines;
  lines += fmt::format(
      "  The honest nodes' variance is {:.3g}, and their mean squared distance from the honest inputs' mean "
      "is {:.3g}.\n",
      result.variance, result.squared_distance);
  return result.rule == Rule::hull
             ? lines
             : lines + "  That is what happened in this run. Nothing is proved for such nodes.\n";
}

std::string outcome_text(const RunOptions& options, const RunResult& result) {
  const std::string rounds = counted(result.rounds, "round") +
                             (!result.reached_goal() ? (result.interrupted ? " (interrupted)" : "")
                                                     : (result.valid() ? "" : ", but not validly"));
  if (result.leader_gap)
    return fmt::format("The followers {} the leaders' range after {}{}.\n",
                       result.reached_leaders ? "reached" : "had not reached", rounds,
                       result.leader_gap == 0.0
                           ? ""
                           : fmt::format(": they are {:.3g} beyond it, {}below {:g}", *result.leader_gap,
                                         result.reached_leaders ? "" : "not ", options.epsilon)) +
           (result.agreed ? fmt::format("  All agree on {}.\n", agreed_value(options, result)) : "");
  if (result.agreed)
    return fmt::format("Agreed on {} after {}: the spread is {:.3g}, below {:g}.\n",
                       agreed_value(options, result), rounds, result.spread, options.epsilon);
  return fmt::format("No agreement after {}: the spread is {:.3g}, not below {:g}.\n", rounds, result.spread,
                     options.epsilon);
}

}  // namespace

std::string text(const Network& network, const RunOptions& options, const RunResult& result) {
  std::string lines = outcome_text(options, result);
  if (const auto& violation = result.violation) {
    lines += fmt::format(
        "  Not valid: in round {}, node {} went to {:.{}g}{}, outside the previous range of {}.\n",
        violation->round, printable(network.name(violation->node)), violation->value,
        digits_to_tell_apart(violation->value, std::clamp(violation->value, violation->low, violation->high)),
        options.dimensions == 0 ? ""
                                : " in coordinate " + printable(options.column_name(violation->coordinate)),
        range_phrase(violation->low, violation->high));
  } else if (options.after) {
    lines += "  Valid: the rule never widened the range that a round started from.\n";
  } else if (options.dimensions > 0) {
    lines += fmt::format("  Valid: no round widened any coordinate's range, which began as {}.\n",
                         by_coordinate(options, [&](std::size_t column) {
                           return range_phrase(result.input_box[column][0], result.input_box[column][1]);
                         }));
    if (has_plain_rule(options))
      lines += "  That keeps the states in the inputs' bounding box, and not always in their convex hull.\n";
  } else {
    lines += fmt::format("  Valid: no round widened the range of the states, which began as {}.\n",
                         range_phrase(result.input_low, result.input_high));
  }
  return lines + measures_text(options, result) + attack_text(network, options, result) +
         untrimmable_text(network, options, result);
}

std::string json(const Network& network, const RunOptions& options, const RunResult& result) {
  return one_line(run_json(network, options, result));
}

}  // namespace iabc::present
