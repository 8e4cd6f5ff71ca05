#include "iabc/report.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "core/support/random.hpp"
#include "show/report/page.hpp"
#include "simulate/adversaries/attack.hpp"

namespace iabc {
namespace report {
namespace {

constexpr std::size_t most_page_bytes = 4'900'000;
/// Values received in a run that the verdict does not depend on.
constexpr std::uint64_t most_run_work = 300'000'000;
constexpr std::uint64_t rounds_of_a_split = 40;
constexpr double least_seconds_for_a_run = 0.15;

bool holds_groups_apart(const RunOptions& run) { return simulation::entry_of(run.attack).needs_split(); }

void choose_attack(const Findings& found, const ReportOptions& options, const Snapshots* snapshots,
                   RunOptions& run) {
  const bool shows_split = found.split && snapshots == nullptr;
  run.attack = options.attack.value_or(shows_split && !run.adversary ? Attack::split : Attack::greedy);
  if (!holds_groups_apart(run)) {
    if (run.deaths.empty() && found.rounds) run.deaths = found.rounds->slowest.deaths;
    if (!run.deaths.empty() || !found.limit) return;
    for (const NodeId node : found.split.value_or(*found.limit).witness.lost_nodes)
      run.deaths.push_back({node, 1});
  } else if (const auto* lasting =
                 found.repeating ? std::get_if<CheckResult>(&found.repeating->finding) : nullptr;
             lasting != nullptr && lasting->witness && run.deaths.empty()) {
    run.split = lasting->witness;
    run.split_lasts = true;
  } else if (shows_split && run.deaths.empty()) {
    run.split = found.split->witness;
  } else if (!run.split) {
    run.split =
        weakest_split_for(found.network, run, run.deaths.empty() ? found.threat.lose() : 0, options.search);
  }
}

RunOptions run_to_show(const Findings& found, const ReportOptions& options, const Snapshots* snapshots) {
  RunOptions run = options.run;
  run.faults = found.faults;
  run.lose = 0;  // The findings have the losses, and `choose_attack` says who dies.
  if (snapshots != nullptr) run.network_at = snapshots->player();
  choose_attack(found, options, snapshots, run);
  const std::uint64_t affordable =
      std::clamp<std::uint64_t>(most_run_work / (run.width() * (found.network.link_count() + 1000)), 240,
                                found.is_proved() ? 100'000 : 2000);
  run.max_rounds =
      options.max_rounds.value_or(found.split && holds_groups_apart(run) ? rounds_of_a_split : affordable);
  if (run.inputs.empty() && options.range && !holds_groups_apart(run)) {
    Random random(run.seed);
    run.inputs.resize(found.network.node_count() * run.width());
    for (double& input : run.inputs)
      input = std::lerp((*options.range)[0], (*options.range)[1], random.unit());
  }
  return run;
}

/// `network` has every link that there ever is.
Report compose(const Network& network, Findings findings, const ReportOptions& options,
               const Snapshots* snapshots, const Deadline& limit) {
  const Deadline deadline = limit.with_grace();
  const std::string file = std::filesystem::path(network.origin().file).filename().string();
  Contents contents{options.title.empty() ? (file.empty() ? "Network" : file) : options.title,
                    std::move(findings)};
  const Findings& found = contents.found;
  contents.first_map = first_map_of(found, options.added);
  contents.sections = sections_of(found, options);
  std::vector<NodeId> focus = contents.first_map.marked_nodes();
  for (const Section& section : contents.sections) {
    if (section.map) std::ranges::copy(section.map->marked_nodes(), std::back_inserter(focus));
  }
  // Without coordinates, a layout must suit the links of all times.
  const bool has_places = found.network.placement().coordinates != Coordinates::none;
  contents.sketch = sketch_network(has_places ? found.network : network, focus,
                                   deadline.within(0.6 * deadline.remaining_seconds()));
  if (!has_places && snapshots != nullptr)
    contents.sketch.links = contents.sketch.links_in(found.network, most_drawn_links);

  ReportOptions rest = options;
  rest.search.time_limit_seconds = limit.as_limit();
  contents.run = run_to_show(found, rest, snapshots);
  const Deadline playing =
      limit.lifted().within(std::max(deadline.remaining_seconds(), least_seconds_for_a_run));
  contents.comparison =
      holds_groups_apart(contents.run) && found.split
          ? Comparison{record_run(network, contents.run, contents.sketch.nodes, playing), std::nullopt}
          : compare_with_averaging(network, contents.run, contents.sketch.nodes, playing);
  // The run is what a yes has to show, and a no has its cause and its cure first.
  const bool leads = found.is_proved() && snapshots == nullptr;
  contents.sections.insert(
      leads ? contents.sections.begin() : std::ranges::find(contents.sections, "margin", &Section::id),
      run_section(found, contents.run, contents.comparison));
  contents.opening = opening_of(found, contents.comparison.run.result);

  std::string html = page_html(contents, 1);
  for (int parts = 2; html.size() > most_page_bytes && parts <= 256; parts *= 2)
    html = page_html(contents, 1.0 / parts);
  return {found.verdict, found.answer, verdict_word(found.verdict) + ". " + contents.opening.headline,
          std::move(html), options.with_json ? page_json(contents) : ""};
}

}  // namespace
}  // namespace report

Report make_report(const Network& network, const ReportOptions& options) {
  const Deadline limit(options.search.time_limit_seconds, options.search.cancel);
  return report::compose(network, report::investigate(network, options), options, nullptr, limit);
}

Report make_report(const Snapshots& snapshots, const ReportOptions& options) {
  const Network merged = snapshots.merged();
  const Deadline limit(options.search.time_limit_seconds, options.search.cancel);
  return report::compose(merged, report::investigate(snapshots, merged, options), options, &snapshots, limit);
}

}  // namespace iabc
