#include <fmt/format.h>

#include <cmath>

#include "present/answers.hpp"
#include "present/json_parts.hpp"
#include "present/phrases.hpp"
#include "support/words.hpp"

namespace iabc::present {
namespace {

/// Rounded up, so that typing it back in gives a network that passes.
std::string radius_phrase(const Network& network, double radius) {
  const double step = radius > 0 ? std::pow(10, std::floor(std::log10(radius)) - 5) : 1;
  return fmt::format("{:.6g}{}", std::ceil(radius / step * (1 - 4e-16)) * step,
                     network.placement().coordinates == Coordinates::globe ? " km" : "");
}

Json whole_if_possible(double value) {
  return value == std::floor(value) && value < 0x1p53 ? Json(static_cast<std::uint64_t>(value)) : Json(value);
}

void add_radius(Json& answer, const RadiusResult& result) {
  answer["least_radius"] = result.verdict == Verdict::holds ? Json(result.radius) : Json(nullptr);
  answer["radius_lower_bound"] = result.lower_bound;
}

std::string solution_text(const Network& network, const HardenResult& result) {
  const bool two_way = network.direction() == Direction::undirected;
  const std::string faults = faults_phrase(result.model, result.faults, result.lose);
  if (result.added.empty()) return fmt::format("Add nothing: the network already tolerates {}.\n", faults);
  const bool priced = result.cost != static_cast<double>(result.added.size());
  std::string lines = fmt::format("Add {}{} to tolerate {}.\n",
                                  counted(result.added.size(), two_way ? "two-way link" : "link"),
                                  priced ? fmt::format(", costing {:g},", result.cost) : "", faults);
  constexpr std::size_t most_shown = 40;
  for (std::size_t index = 0; index < std::min(result.added.size(), most_shown); ++index) {
    const Link link = result.added[index];
    const bool doubles = network.has_link(link) || (index > 0 && result.added[index - 1] == link);
    lines += fmt::format("    {}{}\n", link_list(network, {link}, two_way ? "<->" : "->"),
                         doubles ? " (parallel)" : "");
  }
  if (result.added.size() > most_shown)
    lines += fmt::format("    and {} more (--json and -o have them all)\n",
                         grouped_digits(result.added.size() - most_shown));
  return lines + "  The exact checker confirmed the result.\n" +
         (network.repeats() == Repeats::keep
              ? rule_text(with_added_links(network, result.added), result.model, result.faults)
              : "") +
         (result.optimal
              ? "  It is proved optimal.\n"
              : fmt::format("  It is not proved optimal: the lower bound is {:g}.\n", result.lower_bound));
}

}  // namespace

std::string text(const Network& network, const RadiusResult& result) {
  const std::string faults = faults_phrase(result.model, result.faults, result.lose);
  if (result.verdict == Verdict::fails)
    return fmt::format("No radio range is enough: tolerating {} takes {}.\n", faults,
                       counted(least_nodes(result.model, result.faults) + result.lose, "node"));
  if (result.verdict == Verdict::undecided)
    return fmt::format("Undecided: no radio range was proved to tolerate {} in time.\n", faults);
  if (result.radius == result.lower_bound)
    return fmt::format("The least radio range that tolerates {} is {}.\n", faults,
                       radius_phrase(network, result.radius));
  return fmt::format("A radio range of {} tolerates {}, and none below {:.6g} does.\n",
                     radius_phrase(network, result.radius), faults, result.lower_bound);
}

std::string text(const Network& network, const HardenResult& result,
                 const std::optional<RadiusResult>& radius) {
  const std::string faults = faults_phrase(result.model, result.faults, result.lose);
  const std::string alternative = radius ? "\n" + text(network, *radius) : "";
  if (result.verdict == Verdict::holds) return solution_text(network, result) + alternative;
  if (!result.witness)
    return fmt::format(
        "Undecided: no choice of links was confirmed in time to tolerate {}.\n  Lower bound: {:g}\n{}",
        faults, result.lower_bound, alternative);
  const std::uint64_t needed = least_nodes(result.model, result.faults) + result.lose;
  return fmt::format(
      "No choice of links can tolerate {}{}.\nThis split remains with every possible link added:\n{}{}",
      faults,
      network.node_count() < needed && (network.repeats() == Repeats::merge || has_faulty_nodes(result.model))
          ? ", which takes " + counted(needed, "node")
          : "",
      split_text(network, *result.witness, result.model, result.faults), alternative);
}

std::string json(const Network& network, const HardenResult& result,
                 const std::optional<RadiusResult>& radius) {
  Json answer = answer_about(network);
  add_threat(answer, result.model, result.lose);
  answer["faults"] = result.faults;
  answer["verdict"] = verdict_json(result.verdict);
  answer["added"] = result.verdict == Verdict::holds ? links_json(network, result.added) : Json(nullptr);
  answer["cost"] = result.verdict == Verdict::holds ? whole_if_possible(result.cost) : Json(nullptr);
  answer["lower_bound"] =
      result.verdict == Verdict::fails ? Json(nullptr) : whole_if_possible(result.lower_bound);
  answer["optimal"] = result.optimal;
  answer["witness"] = result.witness ? witness_json(network, *result.witness, result.lose) : Json(nullptr);
  if (radius) add_radius(answer, *radius);
  return one_line(answer);
}

std::string json(const Network& network, const RadiusResult& result) {
  Json answer = answer_about(network);
  answer.erase("links");
  add_threat(answer, result.model, result.lose);
  answer["faults"] = result.faults;
  answer["verdict"] = verdict_json(result.verdict);
  add_radius(answer, result);
  return one_line(answer);
}

}  // namespace iabc::present
