#include "show/report/marks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "show/present/phrases.hpp"

namespace iabc::report {

std::vector<Point> outline_of(Shape shape) {
  constexpr double thin = 0.45;
  constexpr double arm = 0.85;
  switch (shape) {
    case Shape::triangle:
      return {{0, -1.35}, {1.25, 0.9}, {-1.25, 0.9}};
    case Shape::square:
      return {{-0.85, -0.85}, {0.85, -0.85}, {0.85, 0.85}, {-0.85, 0.85}};
    case Shape::diamond:
      return {{0, -1.35}, {1.35, 0}, {0, 1.35}, {-1.35, 0}};
    case Shape::cross:
      return {{0, -thin},         {arm, -thin - arm}, {thin + arm, -arm},  {thin, 0},
              {thin + arm, arm},  {arm, thin + arm},  {0, thin},           {-arm, thin + arm},
              {-thin - arm, arm}, {-thin, 0},         {-thin - arm, -arm}, {-arm, -thin - arm}};
    case Shape::circle:
    case Shape::ring:
      break;
  }
  return {};
}

std::string NodeMark::counted_label() const {
  return fmt::format("{} ({})", label, grouped_digits(nodes.size()));
}
std::string LinkMark::counted_label() const {
  return fmt::format("{} ({})", label, grouped_digits(links.size()));
}

void Marks::add(NodeMark mark) {
  if (!mark.nodes.empty()) nodes.push_back(std::move(mark));
}

void Marks::add(LinkMark mark) {
  if (!mark.links.empty()) links.push_back(std::move(mark));
}

std::vector<NodeId> Marks::marked_nodes() const {
  std::vector<std::vector<NodeId>> lists;
  lists.reserve(nodes.size() + links.size());
  for (const NodeMark& mark : nodes) lists.push_back(mark.nodes);
  for (const LinkMark& mark : links) {
    std::vector<NodeId>& ends = lists.emplace_back();
    for (const Link link : mark.links) ends.insert(ends.end(), {link.to, link.from});
  }
  std::ranges::stable_sort(lists, {}, &std::vector<NodeId>::size);
  std::vector<NodeId> all;
  for (const std::vector<NodeId>& list : lists) {
    // The most of a long list would crowd out the surroundings of the short ones.
    all.insert(all.end(), list.begin(),
               list.begin() + (list.size() > most_drawn_nodes / 4 ? 1 : std::ssize(list)));
  }
  return all;
}

Marks witness_marks(const Network& network, const std::optional<Witness>& witness,
                    const std::vector<NodeId>& leaders, std::uint64_t senders_needed) {
  Marks marks;
  if (witness) {
    // A group of nearly everyone is only the background.
    const auto shade = [&](const std::vector<NodeId>& group, const char* own) {
      return leaders.empty() && 5 * group.size() > 4 * network.node_count() ? colour::pale : own;
    };
    marks.add({leaders.empty() ? "Left group" : "Not reached", Shape::triangle,
               shade(witness->left, colour::blue), witness->left});
    if (leaders.empty())
      marks.add({"Right group", Shape::square, shade(witness->right, colour::orange), witness->right});
    marks.add({"Dead", Shape::cross, colour::ink, witness->lost_nodes});
    marks.add({"Faulty node", Shape::diamond, colour::red, witness->faulty_nodes});
    marks.add({"Short of links", Shape::ring, colour::red,
               present::nodes_short_of(network.simple(), senders_needed)});
    marks.add({"Missed link", Stroke::dashed, colour::ink, witness->missed_links, true});
    marks.add({"Faulty link", Stroke::solid, colour::red, witness->faulty_links, true});
  }
  marks.add({"Leader", Shape::square, colour::orange, leaders});
  return marks;
}

Marks marks_of(const Network& network, const Finding& finding, const std::vector<Link>& added) {
  Marks marks = std::visit(
      [&]<class Result>(const Result& result) {
        if constexpr (std::is_same_v<Result, CheckResult>) {
          return witness_marks(network, result.witness, {},
                               present::senders_needed(network, threat_of(result)));
        } else if constexpr (std::is_same_v<Result, ToleranceResult>) {
          return witness_marks(
              network, result.open_ended ? std::nullopt : std::optional(result.witness), {},
              present::senders_needed(network, threat_of(result).with_faults(result.witness_faults())));
        } else {
          return witness_marks(network, result.witness, result.leaders);
        }
      },
      finding);
  if (marks.nodes.empty()) marks.add(added_mark(network, added));
  std::visit(
      [&](const auto& result) {
        if constexpr (requires { result.trusted; }) mark_trusted(marks, result.trusted);
      },
      finding);
  return marks;
}

Marks run_marks(const RunResult& run) {
  Marks marks;
  marks.add({"Dead by the end", Shape::cross, colour::ink, run.dead_nodes});
  marks.add({"Faulty node", Shape::diamond, colour::red, run.faulty_nodes});
  return marks;
}

LinkMark added_mark(const Network& network, std::vector<Link> links) {
  return {"Added link", Stroke::solid, colour::green, std::move(links),
          network.direction() == Direction::directed};
}

Marks marks_of(const Network& network, const HardenResult& repair) {
  Marks marks = witness_marks(network, repair.witness);
  mark_trusted(marks, repair.trusted);
  // Among many links, dashes are only noise.
  marks.add({"Link to add", repair.added.size() > 60 ? Stroke::solid : Stroke::dashed, colour::green,
             repair.added, network.direction() == Direction::directed});
  return marks;
}

void mark_trusted(Marks& marks, const std::vector<NodeId>& nodes) {
  marks.add({"Trusted", Shape::ring, colour::green, nodes});
}

void mark_losses(Marks& marks, const SingleLosses& losses) {
  marks.add({"Its loss would break it", Shape::diamond, colour::orange, losses.fatal});
  marks.add({"Its loss is undecided", Shape::ring, colour::faint, losses.undecided});
}

}  // namespace iabc::report
