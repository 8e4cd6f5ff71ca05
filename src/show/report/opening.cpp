// The first screen.
#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "show/present/phrases.hpp"
#include "show/report/story.hpp"

namespace iabc::report {
namespace {

/// "faulty links per round", to go under the number.
std::string without_count(const std::string& phrase) { return phrase.substr(phrase.find(' ') + 1); }

std::string plural_under(std::size_t count, std::string_view noun) {
  return without_count(counted(count, noun));
}

bool was_asked(const Findings& found) {
  if (const Timeline* const timeline = found.timeline()) return timeline->inquiry.asks_verdict();
  const auto& answer = std::get<Finding>(found.answer);
  return std::holds_alternative<CheckResult>(answer) || std::holds_alternative<RobustnessCheck>(answer);
}

std::string headline_of(const Findings& found) {
  const std::string threat = found.is_unlimited && !was_asked(found) ? any_faults_phrase(found.threat)
                                                                     : threat_phrase(found, found.faults);
  const bool moves = found.timeline() != nullptr;
  if (found.verdict == Verdict::undecided && !was_asked(found) && found.is_proved())
    return fmt::format("This network tolerates at least {}, and perhaps more.", threat);
  if (found.verdict == Verdict::undecided)
    return fmt::format("It is not known whether this network tolerates {}.", threat);
  const bool holds = found.verdict == Verdict::holds;
  if (!found.leaders().empty())
    return fmt::format("The followers are {}{}sure to reach their leaders despite {}.", holds ? "" : "not ",
                       moves ? "always " : "", threat);
  if (holds) return fmt::format("This network tolerates {}{}.", threat, moves ? ", in every snapshot" : "");
  if (found.faults == 0 && found.threat.lose() == 0 && found.threat.miss() == 0)
    return fmt::format("{} network cannot agree even with no fault.", moves ? "At times this" : "This");
  return fmt::format("This network does not {}tolerate {}{}.", moves ? "always " : "",
                     was_asked(found) || found.faults == 0 ? "" : "even ", threat);
}

std::string meaning_of(const Findings& found) {
  if (found.verdict == Verdict::undecided)
    return "The search stopped with neither a proof nor a split. A longer time limit may settle it.";
  const bool holds = found.verdict == Verdict::holds;
  if (!found.leaders().empty())
    return fmt::format(
        "The network is {}{}{}. That condition {} that the followers end up within the honest leaders' "
        "range.",
        holds ? "" : "not ", holds || found.timeline() == nullptr ? "" : "always ",
        robust_phrase(robustness_for(found.faults), 1, found.leaders().size()),
        holds ? "guarantees" : "would guarantee");
  if (holds)
    return "Whatever the faults do, the nodes' values come together, and stay within the range of their "
           "inputs.";
  return found.timeline() != nullptr
             ? "For some of the time, the nodes can be kept in two groups. The map shows the weakest moment."
             : "The two groups on the map can be kept apart for ever, so agreement is not guaranteed.";
}

KeyFigure faults_figure(const Findings& found) {
  const std::string label =
      without_count(faults_phrase({found.threat.model(), found.tolerates.value_or(2)})) + " tolerated";
  const std::uint32_t too_many = found.limit ? found.limit->faults : ~0U;
  if (found.is_unlimited)
    return {"Any", "number of " + without_count(faults_phrase({found.threat.model(), 2})) + " tolerated",
            "Proved, thanks to the trusted nodes."};
  if (too_many == 0)
    return {"None", label,
            found.leaders().empty() ? "It can be split with no fault at all."
                                    : "Some followers never hear of the leaders."};
  if (!found.tolerates)
    return {"Unknown", label,
            found.limit ? fmt::format("At most {}; nothing is proved.", too_many - 1) : "Nothing is proved."};
  const std::string proved = grouped_digits(*found.tolerates);
  // With leaders, the condition is enough and not always needed.
  if (!found.leaders().empty()) return {proved, label, "Proved."};
  if (*found.tolerates + 1 == too_many)
    return {proved, label,
            too_many == 1 ? "It agrees only if nothing lies." : "Proved, and that is the most."};
  return {proved + "+", label,
          fmt::format("{} proved{}.", proved, found.limit ? fmt::format("; at most {}", too_many - 1) : "")};
}

KeyFigure rounds_figure(const RoundsQuestion& question, const RoundsResult& rounds) {
  const std::string label = fmt::format("{} to agree within {}", plural_under(rounds.suggested, "round"),
                                        plain_number(question.epsilon));
  const std::string inputs = fmt::format("inputs from {:.6g} to {:.6g}", question.low, question.high);
  if (rounds.suggestion_is_proved())
    return {grouped_digits(rounds.suggested), label, fmt::format("Proved, for {}.", inputs)};
  if (rounds.slowest_ending == RoundsResult::Ending::stuck)
    return {"No", "number of " + label, fmt::format("Rounding is too coarse, for {}.", inputs)};
  if (rounds.slowest_ending == RoundsResult::Ending::unfinished)
    return {grouped_digits(rounds.worst_seen) + "+", label,
            fmt::format("Not proved. An attack on {} took longer than this.", inputs)};
  return {grouped_digits(rounds.suggested), label,
          fmt::format("Not proved: twice the slowest attack found, for {}.", inputs)};
}

KeyFigure losses_figure(const Findings& found, const SingleLosses& losses) {
  const std::string label = plural_under(losses.fatal.size(), "node") + " whose loss would break it";
  if (!losses.undecided.empty())
    return {grouped_digits(losses.fatal.size()) + "+", label,
            grouped_digits(losses.undecided.size()) + " more are undecided."};
  if (losses.fatal.empty() && found.threat.lose() > 0)
    return {"0", label,
            found.threat.lose() > 1 ? fmt::format("Any {} may die.", found.threat.lose())
                                    : "Any one node may die."};
  if (losses.fatal.empty())
    return {"0", label,
            "Agreement survives any one loss, and may then take " +
                (found.rounds_after_a_loss ? counted(*found.rounds_after_a_loss, "round") + "."
                                           : "more rounds.")};
  return {grouped_digits(losses.fatal.size()), label, "Marked on the map."};
}

KeyFigure weakness_figure(const Findings& found, const Witness& witness) {
  const std::uint64_t needed = senders_needed_in(found, found.faults);
  if (const std::size_t count = present::nodes_short_of(found.network.simple(), needed).size(); count > 0)
    return {grouped_digits(count), plural_under(count, "node") + " short of links",
            fmt::format("Each must hear {} others.", needed)};
  if (!found.leaders().empty())
    return {grouped_digits(witness.left.size()),
            plural_under(witness.left.size(), "follower") + " not reached", "Marked on the map."};
  const std::size_t count = std::min(witness.left.size(), witness.right.size());
  return {grouped_digits(count), plural_under(count, "node") + " can be cut off",
          "The smaller group on the map."};
}

KeyFigure cure_figure(const HardenResult& cure) {
  if (cure.verdict == Verdict::fails)
    return {"No", "choice of links would cure it", "None among those that are allowed."};
  if (cure.verdict == Verdict::undecided)
    return {"Unknown", "number of links would cure it", "The search found no cure in time."};
  return {grouped_digits(cure.added.size()),
          "more " + plural_under(cure.added.size(), "link") + " would cure it",
          cure.optimal ? "No cheaper cure exists." : "A cheaper cure may exist."};
}

std::vector<KeyFigure> moving_figures(const Findings& found, const Timeline& timeline, const RunResult& run) {
  std::vector<KeyFigure> figures;
  if (found.verdict == Verdict::fails) {
    figures.push_back({grouped_digits(timeline.snapshots_in_outages),
                       fmt::format("of {} {}", counted(timeline.snapshots, "snapshot"),
                                   was_asked(found) ? "fail" : "at its weakest"),
                       fmt::format("In {}.", counted(timeline.outage_count, "spell"))});
    const Outage longest = std::ranges::max(timeline.outages, {}, &Outage::duration);
    figures.push_back(
        {longest.first.is_date ? present::duration_phrase(longest.duration())
                               : fmt::format("{:.6g}", longest.duration()),
         longest.first.is_date ? "in the longest spell" : "time units in the longest spell",
         fmt::format("From time {}{}.", longest.first.text, longest.over ? "" : " to the end")});
  } else {
    figures.push_back(faults_figure(found));
    figures.push_back({grouped_digits(timeline.snapshots),
                       plural_under(timeline.snapshots, "snapshot") + " checked",
                       timeline.undecided > 0
                           ? grouped_digits(timeline.undecided) + " are undecided."
                           : fmt::format("From time {} to {}.", timeline.first.text, timeline.last.text)});
  }
  if (run.reached_goal())
    figures.push_back({grouped_digits(run.rounds),
                       plural_under(run.rounds, "round") + " in one run under attack",
                       "One run is no guarantee."});
  return figures;
}

std::vector<KeyFigure> figures_of(const Findings& found, const RunResult& run) {
  if (const Timeline* const timeline = found.timeline()) return moving_figures(found, *timeline, run);
  std::vector figures{faults_figure(found)};
  if (found.rounds) figures.push_back(rounds_figure(found.question, *found.rounds));
  if (found.losses) figures.push_back(losses_figure(found, *found.losses));
  if (found.split) figures.push_back(weakness_figure(found, found.split->witness));
  if (found.split && found.cure) figures.push_back(cure_figure(*found.cure));
  if (!found.leaders().empty())
    figures.push_back({grouped_digits(found.leaders().size()), plural_under(found.leaders().size(), "leader"),
                       "They keep their inputs."});
  return figures;
}

}  // namespace

std::string verdict_word(Verdict verdict) {
  return std::array{"Yes", "No", "Undecided"}.at(static_cast<std::size_t>(verdict));
}

std::string plain_number(double value) {
  if (!(value >= 1e-9 && value < 1e-4)) return fmt::format("{:g}", value);
  const std::string digits = fmt::format("{:.14f}", value);
  return digits.substr(0, digits.find_last_not_of('0') + 1);
}

std::string threat_phrase(const Findings& found, std::uint32_t faults) {
  return faults_phrase(found.threat.with_faults(faults));
}

std::uint64_t senders_needed_in(const Findings& found, std::uint32_t faults) {
  return found.leaders().empty() ? present::senders_needed(found.network, found.threat.with_faults(faults))
                                 : 0;
}

Opening opening_of(const Findings& found, const RunResult& run) {
  Opening opening{headline_of(found), meaning_of(found), figures_of(found, run)};
  if (found.repeating && level_of(found.repeating->finding).proved > 0 && !found.merges_times)
    opening.meaning += " Yet if the snapshots are played over and over, the nodes are sure to agree.";
  if (found.merges_times && found.is_proved()) {
    opening.headline.insert(opening.headline.size() - 1,
                            ", if links from different times all work in the same round");
    opening.meaning += " Played one time after another, the network may never agree.";
  }
  return opening;
}

Marks first_map_of(const Findings& found, const std::vector<Link>& added) {
  Marks marks = witness_marks(found.network, found.split ? std::optional(found.split->witness) : std::nullopt,
                              found.leaders(), senders_needed_in(found, found.faults));
  mark_trusted(marks, found.threat.trusted());
  if (found.losses) mark_losses(marks, *found.losses);
  if (!found.split) marks.add(added_mark(found.network, added));
  return marks;
}

}  // namespace iabc::report
