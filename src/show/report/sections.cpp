// What follows the first screen, but for the run.
#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "check/turns/proofs.hpp"
#include "core/network/geometry.hpp"
#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "show/present/phrases.hpp"
#include "show/present/reasons.hpp"
#include "show/report/tables.hpp"

namespace iabc::report {
namespace {

std::string weakest_moment(const Findings& found) {
  const std::optional<Moment>& time = found.network.origin().time;
  return found.timeline() != nullptr && time ? " at time " + time->text : "";
}

/// Lines from a text answer, as one paragraph.
std::string joined_lines(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  return std::string(trimmed(text));
}

/// A whole text answer likewise, with a full stop after each list.
std::string sentences_of(std::string_view text) {
  std::string words;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const std::string_view line = trimmed(text.substr(0, end));
    words += fmt::format("{}{}{}", words.empty() ? "" : " ", line,
                         line.find("): ") != std::string_view::npos ? "." : "");
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return words;
}

void explain_split(const Findings& found, const Split& split, std::uint32_t faults, Section& section) {
  const std::uint64_t needed = senders_needed_in(found, faults);
  if (const std::size_t count = present::nodes_short_of(found.network.simple(), needed).size(); count > 0)
    section.paragraphs.push_back(fmt::format(
        "To tolerate {}, every node must hear at least {} others, and {} not. Each has a ring on the map.",
        threat_phrase(found, faults), needed, counted(count, "node") + (count == 1 ? " does" : " do")));
  const Witness& witness = split.witness;
  if (found.leaders().empty()) {
    section.paragraphs.push_back(fmt::format(
        "The map shows one split, into a left group of {} and a right group of {}{}{}. {}",
        counted(witness.left.size(), "node"), grouped_digits(witness.right.size()),
        witness.lost_nodes.empty()
            ? ""
            : fmt::format(", with {} dead", counted(witness.lost_nodes.size(), "node")),
        split.faults < faults
            ? ", which takes only " + faults_phrase(found.threat.with_faults(split.faults).losing(0))
            : "",
        present::split_reason(found.network, witness, found.threat.with_faults(split.faults))));
    if (const std::string why = present::condition_text(found.threat.with_faults(faults)); !why.empty())
      section.paragraphs.push_back(sentences_of(why));
  } else {
    section.paragraphs.push_back(fmt::format(
        "A follower ignores as many high and low values as there may be faults, so it needs {} from nodes "
        "that are already within the leaders' range. {} that many. This condition is enough and is not "
        "always needed, so a run may still succeed.",
        counted(2 * std::uint64_t{faults} + 1, "link"),
        witness.left.size() == 1
            ? "The marked follower does not have"
            : fmt::format("None of the {} marked followers has", grouped_digits(witness.left.size()))));
  }
  std::ranges::move(witness_tables(found, witness, faults), std::back_inserter(section.tables));
}

std::string limits_on_cure(const Findings& found, const ReportOptions& options) {
  std::vector<std::string> limits;
  if (options.candidates) limits.emplace_back("are among the candidates");
  if (options.max_distance)
    limits.push_back(fmt::format("are at most {}{} long", *options.max_distance,
                                 found.network.placement().coordinates == Coordinates::globe ? " km" : ""));
  if (options.max_degree)
    limits.push_back(fmt::format("take no node above {}", counted(*options.max_degree, "link")));
  const auto unplaced = static_cast<std::size_t>(
      std::ranges::count_if(found.network.placement().positions, std::not_fn(is_known)));
  const std::string left_out =
      options.max_distance && unplaced > 0
          ? fmt::format(" That rules out any to the {} with no position.", counted(unplaced, "node"))
          : "";
  return limits.empty() ? "New links may join any two nodes here, however far apart."
                        : fmt::format("The allowed links {}.{}", fmt::join(limits, ", and "), left_out);
}

void explain_cure(const Findings& found, const HardenResult& cure, const ReportOptions& options,
                  Section& section) {
  const std::string goal =
      fmt::format("tolerate {}{}", threat_phrase(found, cure.faults), weakest_moment(found));
  std::string first;
  if (cure.verdict == Verdict::holds) {
    const bool priced = cure.cost != static_cast<double>(cure.added.size());
    first = fmt::format(
        "Add {}{}, and the network is proved to {}. {}",
        counted(cure.added.size(),
                found.network.direction() == Direction::undirected ? "two-way link" : "link"),
        priced ? fmt::format(" at a cost of {}", cure.cost) : "", goal,
        cure.optimal ? "No cheaper choice does that."
                     : fmt::format("A longer search may find a cheaper choice, but none below {}.",
                                   priced ? fmt::format("{}", cure.lower_bound)
                                          : counted(static_cast<std::uint64_t>(cure.lower_bound), "link")));
    section.tables.push_back(link_table(found.network, cure.added, "links-to-add", "Links to add"));
  } else {
    first = cure.verdict == Verdict::fails
                ? fmt::format("No choice of the allowed links makes the network {}{}{}.", goal,
                              cure.reason.empty() ? "" : ": ", cure.reason)
                : fmt::format("A short search found no links that make the network {}.", goal);
  }
  section.paragraphs.push_back(first + " " + limits_on_cure(found, options));
  if (cure.verdict == Verdict::holds && cure.speed)
    section.paragraphs.push_back(fmt::format(
        "The slowest attack found on that network takes {}{} to bring inputs from {:.6g} to {:.6g} within "
        "{}. A cheap cure only just passes, and a few more links often make it far quicker.",
        cure.speed->agreed ? "" : "more than ", counted(cure.speed->worst_seen, "round"), cure.speed->low,
        cure.speed->high, plain_number(cure.speed->epsilon)));
  if (found.trust && found.trust->verdict == Verdict::holds)
    section.paragraphs.push_back(fmt::format(
        "Protecting nodes is another way, with no new link. It is enough to trust {}: {}. A trusted node "
        "never lies and is never missed, "
        "and the others never drop its value.",
        counted(found.trust->chosen.size(), found.threat.trusted().empty() ? "node" : "more node"),
        present::node_list(found.network, found.trust->chosen)));
  if (found.radius)
    section.paragraphs.push_back("Stronger radios are another way. " +
                                 sentences_of(present::text(found.network, *found.radius)));
}

Section proof_section(const Findings& found, const ReportOptions& options) {
  const auto reason = solver::reason_of_proof(found.method);
  Section section{"proof", "What the guarantee rests on"};
  section.paragraphs.push_back(
      fmt::format("It is a proof, and covers every input and every attack with up to {}{}. {}",
                  threat_phrase(found, found.faults), reason ? ": " + std::string(*reason) : "",
                  joined_lines(present::rule_text(found.network, found.threat.with_faults(found.faults)))));
  section.paragraphs.emplace_back(
      found.certified
          ? "The proof is certified: a small checker, which shares no code with the search, accepted each of "
            "its steps."
          : "The proof is not certified: none that the independent checker can follow was finished in time.");
  if (found.rounds)
    section.paragraphs.emplace_back(found.threat.lose() == 0
                                        ? "The count of rounds is for runs in which no node is dead."
                                        : "The count of rounds is for nodes that are dead when a run begins. "
                                          "If one dies during a run, the "
                                          "count starts afresh.");
  if (!options.added.empty()) {
    section.paragraphs.push_back(
        fmt::format("It counts on the {} marked as added. Until they are built, the guarantee may not hold.",
                    counted(options.added.size(), "link")));
    section.tables.push_back(link_table(found.network, options.added, "added-links", "Added links"));
  }
  if (found.losses && !found.losses->are_all_survived()) {
    section.paragraphs.emplace_back(
        "It also counts on the nodes that are marked on the map. If one of them dies, the others may no "
        "longer tolerate as many faults.");
    section.tables.push_back(loss_table(found.network, *found.losses));
  }
  return section;
}

Section timeline_section(const Findings& found, const Timeline& timeline) {
  Section section{"timeline", "Over time"};
  section.paragraphs.push_back(fmt::format(
      "The network moves. A snapshot is its links at one time, and {} checked, from time {} to {}.{}",
      counted(timeline.snapshots, "snapshot") + (timeline.snapshots == 1 ? " was" : " were"),
      timeline.first.text, timeline.last.text,
      timeline.interrupted ? " The search was interrupted, and the later ones were not." : ""));
  if (found.verdict == Verdict::fails && found.leaders().empty())
    section.paragraphs.emplace_back(
        "Values stay in range throughout, even while snapshots fail. They are sure to come together if "
        "snapshots "
        "that tolerate the faults keep coming with bounded gaps.");
  if (found.repeating)
    section.paragraphs.push_back(
        "A snapshot alone does not say whether the nodes agree; the whole sequence does. " +
        sentences_of(present::text(found.network, *found.repeating)));
  if (!timeline.outages.empty()) section.tables.push_back(outage_table(timeline));
  return section;
}

Section margin_section(const Findings& found, const Split& limit, const ReportOptions& options) {
  Section section{"margin",
                  fmt::format("The margin: what it would take to tolerate {}", grouped_digits(limit.faults))};
  section.paragraphs.push_back(
      fmt::format("This goes beyond the question, and changes nothing above. With {}, the guarantee ends{}.",
                  threat_phrase(found, limit.faults), weakest_moment(found)));
  explain_split(found, limit, limit.faults, section);
  section.map =
      witness_marks(found.network, limit.witness, found.leaders(), senders_needed_in(found, limit.faults));
  if (found.cure) explain_cure(found, *found.cure, options, section);
  return section;
}

}  // namespace

std::vector<Section> sections_of(const Findings& found, const ReportOptions& options) {
  std::vector<Section> sections;
  if (const Timeline* const timeline = found.timeline()) {
    sections.push_back(timeline_section(found, *timeline));
  } else if (found.is_proved()) {
    sections.push_back(proof_section(found, options));
  }
  if (!found.split) {
    if (found.limit && found.is_proved()) sections.push_back(margin_section(found, *found.limit, options));
    return sections;
  }
  explain_split(found, *found.split, found.faults,
                sections.emplace_back(Section{"why", "Why it fails" + weakest_moment(found)}));
  if (!found.cure) return sections;
  Section& cure = sections.emplace_back(
      Section{"cure", found.timeline() != nullptr ? "The cure for that moment" : "The cure"});
  explain_cure(found, *found.cure, options, cure);
  if (found.cure->verdict == Verdict::holds || found.cure->witness)
    cure.map = marks_of(found.network, *found.cure);
  if (found.cure->witness)
    cure.paragraphs.emplace_back("This map shows a split that remains with every allowed link added.");
  return sections;
}

}  // namespace iabc::report
