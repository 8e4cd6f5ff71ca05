#include <fmt/format.h>

#include <cmath>

#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/options.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/optimum.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

/// Rounded up, so that typing it back in gives a network that passes.
std::string radius_phrase(const Network& network, double radius) {
  const double step = radius > 0 ? std::pow(10, std::floor(std::log10(radius)) - 5) : 1;
  return fmt::format("{:.6g}{}", std::ceil(radius / step * (1 - 4e-16)) * step,
                     network.placement().coordinates == Coordinates::globe ? " km" : "");
}

void add_radius(Json& answer, const RadiusResult& result) {
  answer["least_radius"] = result.verdict == Verdict::holds ? Json(result.radius) : Json(nullptr);
  answer["radius_lower_bound"] = result.lower_bound;
  answer["radius_certified"] = result.certified;
}

/// "tolerate 2 faulty links per round", "be (3, 2)-robust".
std::string goal_phrase(const HardenResult& result) {
  return result.r ? "be " + robust_phrase(*result.r, result.s)
                  : "tolerate " + faults_phrase(threat_of(result));
}

std::string added_text(const Network& network, const HardenResult& result) {
  if (result.added.empty())
    return fmt::format("Add nothing: the network {}.\n",
                       result.r ? "is already " + robust_phrase(*result.r, result.s)
                                : "already tolerates " + faults_phrase(threat_of(result)));
  const bool two_way = network.direction() == Direction::undirected;
  const bool priced = result.cost != static_cast<double>(result.added.size());
  std::string lines =
      fmt::format("Add {}{} to {}.\n", counted(result.added.size(), two_way ? "two-way link" : "link"),
                  priced ? fmt::format(", costing {},", result.cost) : "", goal_phrase(result));
  constexpr std::size_t most_shown = 40;
  for (std::size_t index = 0; index < std::min(result.added.size(), most_shown); ++index) {
    const Link link = result.added[index];
    const bool doubles = network.has_link(link) || (index > 0 && result.added[index - 1] == link);
    lines += fmt::format("    {}{}\n", link_list(network, {link}, two_way ? "<->" : "->"),
                         doubles ? " (parallel)" : "");
  }
  if (result.added.size() > most_shown)
    lines += fmt::format("    and {} more ({} and {} have them all)\n",
                         grouped_digits(result.added.size() - most_shown), option::json.flag(),
                         option::output.flag());
  return lines + "  The exact checker confirmed the result.\n";
}

std::string speed_text(const HardenResult& result) {
  if (!result.speed) return "";
  const Speed& speed = *result.speed;
  const std::string lines =
      fmt::format("  The slowest attack found takes {}{} to bring inputs from {} to {} within {:g}{}.\n",
                  speed.agreed ? "" : "more than ", counted(speed.worst_seen, "round"), speed.low, speed.high,
                  speed.epsilon, result.r ? ", with " + faults_phrase(threat_of(result)) : "");
  const std::string guarantee = speed.proved ? "a guarantee takes " + grouped_digits(*speed.proved)
                                             : "no guarantee was found in a short search";
  if (speed.is_proved())
    return lines +
           fmt::format("  Allow {}; that is a guarantee.\n", counted(speed.proved.value_or(0), "round")) +
           deaths_text(threat_of(result));
  return lines + (speed.agreed ? fmt::format("  Allow {}, which is twice that; {}.\n",
                                             counted(speed.estimate(), "round"), guarantee)
                               : "");
}

std::string shape_text(const Network& network, const HardenResult& result) {
  std::string lines = fmt::format("  The greatest degree is {}.", grouped_digits(result.greatest_degree));
  if (result.longest_link && result.total_length && !result.added.empty()) {
    const auto length = [&](double value) {
      return (value < 1000 || value > 1e15
                  ? fmt::format("{:.3g}", value)
                  : grouped_digits(static_cast<std::uint64_t>(std::llround(value)))) +
             (network.placement().coordinates == Coordinates::globe ? " km" : "");
    };
    lines += fmt::format(" The longest new link is {}, and together they are {}.",
                         length(*result.longest_link), length(*result.total_length));
  }
  return lines + "\n" +
         (network.repeats() == Repeats::keep || !result.trusted.empty()
              ? rule_text(with_added_links(network, result.added), threat_of(result))
              : "");
}

std::string failure_text(const Network& network, const HardenResult& result) {
  if (!result.witness)
    return fmt::format("No choice of links can make the network {}: {}.\n", goal_phrase(result),
                       result.reason);
  const std::uint64_t needed = result.r ? 2 * std::uint64_t{*result.r} - 1 : least_nodes(threat_of(result));
  const bool is_too_small = network.node_count() < needed && result.trusted.empty() &&
                            (network.repeats() == Repeats::merge || has_faulty_nodes(result.model));
  return fmt::format(
      "No choice of links can {}{}{}.\nThis split remains with every possible link added{}:\n{}",
      result.r ? "make the network " : "", goal_phrase(result),
      is_too_small ? ", which takes " + counted(needed, "node") : "",
      result.reason.empty() ? "" : ", where " + result.reason,
      result.r ? groups_text(network, *result.witness)
               : split_text(network, *result.witness, threat_of(result)));
}

void add_gains(Json& answer, const HardenResult& result) {
  const bool holds = result.verdict == Verdict::holds;
  const Speed speed = result.speed.value_or(Speed());
  const auto set = [&](const char* key, const Json& value) { answer[key] = result.speed ? value : Json(); };
  set("rounds", or_null(speed.rounds()));
  set("rounds_proved", speed.is_proved());
  set("proved", or_null(speed.proved));
  set("worst_seen", speed.worst_seen);
  set("epsilon", speed.epsilon);
  set("range", {speed.low, speed.high});
  answer["greatest_degree"] = holds ? Json(result.greatest_degree) : Json();
  answer["longest_link"] = or_null(result.longest_link);
  answer["total_length"] = or_null(result.total_length);
}

}  // namespace

std::string text(const Network& network, const RadiusResult& result) {
  const std::string faults = faults_phrase(threat_of(result));
  if (result.verdict == Verdict::fails && !result.trusted.empty())
    return fmt::format("No radio range is enough to tolerate {}.\n", faults);
  if (result.verdict == Verdict::fails)
    return fmt::format("No radio range is enough: tolerating {} takes {}.\n", faults,
                       counted(least_nodes(threat_of(result)), "node"));
  if (result.verdict == Verdict::undecided)
    return fmt::format("Undecided: no radio range was proved to tolerate {} in time.\n", faults);
  if (result.radius == result.lower_bound)
    return fmt::format("The least radio range that tolerates {} is {}.\n{}", faults,
                       radius_phrase(network, result.radius), certified_text(result.certified));
  return fmt::format("A radio range of {} tolerates {}, and none below {:.6g} does.\n{}",
                     radius_phrase(network, result.radius), faults, result.lower_bound,
                     certified_text(result.certified));
}

std::string text(const Network& network, const HardenResult& result,
                 const std::optional<RadiusResult>& radius) {
  const std::string alternative = radius ? "\n" + text(network, *radius) : "";
  if (result.verdict == Verdict::holds)
    return added_text(network, result) + certified_text(result.certified) +
           (result.added.empty() ? "" : optimality_text(result.optimal, result.lower_bound, result.ending)) +
           shape_text(network, result) + speed_text(result) + merging_text(network) + alternative;
  if (result.verdict == Verdict::fails) return failure_text(network, result) + alternative;
  if (result.speed)
    return fmt::format(
        "Undecided: the network can {}, but no choice of links was found that is quick enough.\n  So far, "
        "{}.\n{}{}",
        goal_phrase(result), result.reason, speed_text(result), alternative);
  return fmt::format("Undecided: no choice of links was confirmed in time to {}.\n  Lower bound: {}\n{}",
                     goal_phrase(result), result.lower_bound, alternative);
}

std::string json(const Network& network, const HardenResult& result,
                 const std::optional<RadiusResult>& radius) {
  Json answer = answer_about(network);
  add_threat(answer, network, threat_of(result));
  answer["faults"] = result.faults;
  if (result.r) {
    answer["r"] = *result.r;
    answer["s"] = result.s;
  }
  answer["verdict"] = verdict_json(result.verdict);
  answer["added"] = result.verdict == Verdict::holds ? links_json(network, result.added) : Json(nullptr);
  answer["cost"] = result.verdict == Verdict::holds ? whole_if_possible(result.cost) : Json(nullptr);
  answer["lower_bound"] =
      result.verdict == Verdict::fails ? Json(nullptr) : whole_if_possible(result.lower_bound);
  answer["certified"] = result.certified;
  answer["optimal"] = result.optimal;
  answer["witness"] =
      result.witness ? witness_json(network, *result.witness, threat_of(result)) : Json(nullptr);
  answer["reason"] = result.reason.empty() ? Json() : Json(result.reason);
  answer["ending"] = ending_json(result.ending);
  add_gains(answer, result);
  if (radius) add_radius(answer, *radius);
  return one_line(answer);
}

std::string json(const Network& network, const RadiusResult& result) {
  Json answer = answer_about(network);
  answer.erase("links");
  add_threat(answer, network, threat_of(result));
  answer["faults"] = result.faults;
  answer["verdict"] = verdict_json(result.verdict);
  add_radius(answer, result);
  return one_line(answer);
}

}  // namespace iabc::present
