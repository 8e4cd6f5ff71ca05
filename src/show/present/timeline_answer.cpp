#include "show/present/timeline_answer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "check/timeline/tally.hpp"
#include "check/verifier/claims.hpp"
#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/options.hpp"
#include "show/present/fields.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

using Kind = Inquiry::Kind;

std::string times_phrase(const Moment& first, const Moment& last) {
  return first.text == last.text ? fmt::format("at time {}", first.text)
                                 : fmt::format("from time {} to {}", first.text, last.text);
}

std::string timeline_headline(const Network& nodes, const Timeline& timeline) {
  const Inquiry& inquiry = timeline.inquiry;
  const std::string subject = fmt::format("network ({})", counted(nodes.node_count(), "node"));
  const std::string all = fmt::format("{}, {}", counted(timeline.snapshots, "snapshot"),
                                      times_phrase(timeline.first, timeline.last));
  const Level least = timeline.least;
  if (inquiry.asks_verdict() && least.at_most == 0)
    return fmt::format("No: the {} {} in {} of {}.\n", subject, property_phrase(inquiry, false),
                       grouped_digits(timeline.snapshots_in_outages), all);
  const bool decided = least.proved == least.at_most && !timeline.interrupted;
  if (inquiry.asks_verdict())
    return fmt::format(
        "{}: the {} {} in {} {}.\n", decided ? yes_word(nodes) : "Undecided", subject,
        property_phrase(inquiry, true),
        least.proved == 1 ? "each of" : grouped_digits(timeline.snapshots - timeline.undecided) + " of", all);
  const std::string opening = decided ? "The " : "Undecided: the ";
  if (inquiry.kind != Kind::tolerance)
    return fmt::format("{}{} is at least {} in each of {}.\n", opening, subject,
                       robust_phrase(static_cast<std::uint32_t>(least.proved), 1, inquiry.leaders.size()) +
                           losses_phrase(inquiry.lose),
                       all);
  if (least.at_most < 0)
    return fmt::format("The {} cannot agree even with no fault{} in {} of {}.\n", subject,
                       (inquiry.lose > 0 ? " after losing " + counted(inquiry.lose, "node") : "") +
                           hardships_phrase(threat_of(inquiry).losing(0)),
                       grouped_digits(timeline.snapshots_in_outages), all);
  if (least.proved < 0)
    return fmt::format("Undecided: nothing is proved of the {} in {} of {}.\n", subject,
                       grouped_digits(timeline.levels.begin()->second), all);
  return fmt::format("{}{} tolerates at least {} in each of {}.\n", opening, subject,
                     faults_phrase(threat_of(inquiry).with_faults(static_cast<std::uint32_t>(least.proved))),
                     all);
}

std::string levels_text(const Timeline& timeline) {
  std::string list;
  for (const auto& [level, count] : timeline.levels)
    list += fmt::format("{}{} in {}", list.empty() ? "" : ", ", level_name(timeline, level),
                        list.empty() ? counted(count, "snapshot") : grouped_digits(count));
  return fmt::format("  {}: {}\n", level_title(timeline.inquiry), list);
}

std::string outage_line(const Outage& outage) {
  const std::string snapshots = counted(outage.snapshots, "snapshot");
  if (!outage.over) return fmt::format("  From {} to the end ({})\n", outage.first.text, snapshots);
  // Subtraction leaves the rounding of large times in the last digits.
  const std::string duration =
      outage.first.is_date ? duration_phrase(outage.duration()) : fmt::format("{:.6g}", outage.duration());
  return fmt::format("  From {} until {}, for {} ({})\n", outage.first.text, outage.over->text, duration,
                     snapshots);
}

std::string outages_text(const Timeline& timeline) {
  std::vector<Outage> shown = timeline.outages;
  moving::keep_longest(shown, list_limit);
  const bool fails = timeline.inquiry.asks_verdict() || timeline.least.at_most < 0;
  std::string lines = fmt::format(
      "\n{}{}:\n",
      fails ? counted(timeline.outage_count, "failure")
            : counted(timeline.outage_count, "spell") + " at its weakest",
      shown.size() < timeline.outage_count ? fmt::format(", of which the {} longest", shown.size()) : "");
  for (const Outage& outage : shown) lines += outage_line(outage);
  return lines;
}

}  // namespace

std::string level_name(const Timeline& timeline, std::int64_t level) {
  if (timeline.inquiry.asks_verdict()) return level > 0 ? "holds" : "fails";
  if (level >= 0) return std::to_string(level);
  return timeline.undecided > 0 ? "no proof" : "not even 0";
}

std::string level_title(const Inquiry& inquiry) {
  if (inquiry.asks_verdict()) return "Whether the network " + property_phrase(inquiry, true);
  return inquiry.kind == Kind::tolerance
             ? fmt::format("Faults tolerated ({} model{})", to_string(inquiry.model),
                           (inquiry.lose > 0 ? ", losing " + counted(inquiry.lose, "node") : "") +
                               hardships_phrase(threat_of(inquiry).losing(0)))
             : (inquiry.leaders.empty() ? "Robustness r" + losses_phrase(inquiry.lose)
                                        : "Strong robustness r");
}

std::string text(const Snapshots& snapshots) {
  std::size_t least = max_links;
  std::size_t most = 0;
  const Snapshots::Cursor next = snapshots.cursor();
  while (const std::optional<Network> snapshot = next()) {
    least = std::min(least, snapshot->link_count());
    most = std::max(most, snapshot->link_count());
  }
  const Network& nodes = snapshots.nodes().network;
  return fmt::format(
      "{} of {}, {}, read as {}.\n  Links: from {} to {} in a snapshot, {}\n",
      counted(snapshots.size(), "snapshot"), counted(nodes.node_count(), "node"),
      times_phrase(snapshots.first(), snapshots.last()), snapshots.nodes().format, grouped_digits(least),
      grouped_digits(most),
      nodes.direction() == Direction::undirected ? "with each two-way link counted twice" : "one-way");
}

std::string text(const Network& nodes, const Timeline& timeline) {
  if (timeline.snapshots == 0)
    return "Undecided: the search was interrupted before it had answered for a snapshot.\n";
  std::string lines = timeline_headline(nodes, timeline);
  if (timeline.interrupted)
    lines += "  The search was interrupted, and the later snapshots were not looked at.\n";
  if (!timeline.inquiry.asks_verdict()) lines += levels_text(timeline);
  if (timeline.undecided > 0)
    lines += fmt::format("  Undecided in {}{}.\n", counted(timeline.undecided, "snapshot"),
                         timeline.inquiry.asks_verdict() ? "" : ", which count with what is proved");
  if (timeline.uncertified > 0U)
    lines += fmt::format("  Not certified in time: what is proved of {}.\n",
                         counted(*timeline.uncertified, "snapshot"));
  if (timeline.uncertified == 0U && timeline.levels.rbegin()->first > 0)
    lines += "  Certified: an independent checker accepted the proof for each snapshot that has one.\n";
  if (timeline.levels.rbegin()->first > 0) lines += merging_text(nodes);
  if (!timeline.weakest) return lines;
  if (timeline.inquiry.kind == Kind::check && timeline.levels.contains(1))
    lines +=
        "  Values stay in range throughout. They agree if snapshots that tolerate the faults keep coming\n  "
        "with bounded gaps, as they do if this sequence repeats.\n";
  if (timeline.inquiry.is_about_faults() && timeline.snapshots > 1)
    lines += fmt::format(
        "  Each snapshot is judged alone here. For one answer about the whole sequence, add {}.\n",
        option::repeating.flag());
  const Network& weakest = timeline.weakest->network;
  return fmt::format("{}{}\nThe weakest moment is time {}.\n{}", lines, outages_text(timeline),
                     weakest.origin().time.value_or(Moment()).text, text(weakest, timeline.weakest->finding));
}

std::string text(const Network& snapshot, const Finding& finding) {
  return std::visit([&](const auto& result) { return text(snapshot, result); }, finding);
}

std::string json(const Network& snapshot, const Finding& finding) {
  return one_line(fields_of(snapshot, finding));
}

Json fields_of(const Network& nodes, const Timeline& timeline) {
  Json answer = answer_about(nodes);
  answer.erase("links");
  answer["snapshots"] = timeline.snapshots;
  answer["first_time"] = time_json(timeline.first);
  answer["last_time"] = time_json(timeline.last);
  answer["interrupted"] = timeline.interrupted;
  answer["undecided"] = timeline.undecided;
  if (timeline.uncertified)
    answer["certified"] = timeline.uncertified == 0U && timeline.snapshots > 0 &&
                          timeline.levels.rbegin()->first >= (timeline.inquiry.asks_verdict() ? 1 : 0);
  const Level least = timeline.least;
  const bool has_verdict = timeline.inquiry.asks_verdict();
  const Verdict verdict =
      timeline.weakest ? Verdict::fails
                       : (least.proved > 0 && !timeline.interrupted ? Verdict::holds : Verdict::undecided);
  answer["verdict"] = has_verdict ? verdict_json(verdict) : Json();
  answer["levels"] = timeline.levels;
  answer["weakest"] =
      timeline.weakest ? fields_of(timeline.weakest->network, timeline.weakest->finding) : Json();
  answer["outage_count"] = timeline.outage_count;
  Json& outages = answer["outages"] = Json::array();
  for (const Outage& outage : timeline.outages) {
    outages.push_back({{"first", time_json(outage.first)},
                       {"last", time_json(outage.last)},
                       {"over", outage.over ? time_json(*outage.over) : Json()},
                       {"duration", outage.duration()},
                       {"snapshots", outage.snapshots}});
  }
  return answer;
}

std::string json(const Network& nodes, const Timeline& timeline) {
  return one_line(fields_of(nodes, timeline));
}

}  // namespace iabc::present
