/// @file
/// One page that answers a question about a network, for people who will not run iabc.
#pragma once

#include "iabc/harden.hpp"
#include "iabc/timeline.hpp"

namespace iabc {

struct ReportOptions {
  /// Default: the name of the network's file.
  std::string title;
  /// Default: find the most that are tolerated.
  std::optional<std::uint32_t> faults;
  /// The greater of this and `run.lose` counts.
  std::uint32_t lose = 0;
  /// The run to show. Its threat and its epsilon are the question's too. The report sets its `faults`,
  /// `attack` and `max_rounds`.
  RunOptions run;
  /// Default: the witness's split if the network fails, and otherwise the greedy attack.
  std::optional<Attack> attack;
  /// Default: enough to show agreement where it is guaranteed.
  std::optional<std::uint64_t> max_rounds;
  /// The lowest and the highest input that the count of rounds allows for. Default: the run's, or 0 and 1.
  std::optional<std::array<double, 2>> range;
  /// Links of the network to mark as added.
  std::vector<Link> added;
  /// Limits on the cure, as for `harden`.
  std::optional<double> max_distance;
  std::optional<std::vector<Candidate>> candidates;
  std::optional<std::uint32_t> max_degree;
  /// The links come from a radio range, so a longer one is a cure too.
  bool by_radius = false;
  SearchOptions search;
  /// On millions of nodes, `Report::json` takes much longer than the page.
  bool with_json = true;
};

struct Report {
  /// As the page has it. Without `faults`, a network holds if it tolerates at least one.
  Verdict verdict = Verdict::undecided;
  /// What `check`, or with leaders `robustness`, would answer.
  std::variant<Finding, Timeline> answer;
  /// One line.
  std::string headline;
  /// Under 5 MB, and it needs no other file.
  std::string html;
  /// All that the page has; docs/json.md lists the fields.
  std::string json;
};

Report make_report(const Network& network, const ReportOptions& options = {});
Report make_report(const Snapshots& snapshots, const ReportOptions& options = {});

}  // namespace iabc
