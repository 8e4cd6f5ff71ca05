#include "iabc/figures.hpp"
#include "iabc/trust.hpp"
#include "show/report/figures.hpp"

namespace iabc {
namespace {

std::string draw_marked(const Network& network, const report::Marks& marks,
                        const Deadline& deadline = Deadline()) {
  return report::network_figure(network, report::sketch_network(network, marks.marked_nodes(), deadline),
                                marks);
}

}  // namespace

std::string draw_network(const Network& network, const std::vector<Link>& added) {
  report::Marks marks;
  marks.add(report::added_mark(network, added));
  return draw_marked(network, marks);
}

std::string draw_finding(const Network& network, const Finding& finding, const std::vector<Link>& added,
                         const SearchOptions& options) {
  return draw_marked(network, report::marks_of(network, finding, added),
                     Deadline(options.time_limit_seconds, options.cancel));
}

std::string draw_repair(const Network& network, const HardenResult& result) {
  return draw_marked(network, report::marks_of(network, result));
}

std::string draw_trust(const Network& network, const TrustResult& result) {
  report::Marks marks = report::witness_marks(network, result.witness);
  report::mark_trusted(marks, result.threat.trusted());
  return draw_marked(network, marks);
}

std::string draw_losses(const Network& network, const SingleLosses& losses) {
  report::Marks marks;
  report::mark_losses(marks, losses);
  return draw_marked(network, marks);
}

std::string draw_timeline(const Timeline& timeline) { return report::timeline_figure(timeline, 900); }

PlottedRun plot_run(const Network& network, const RunOptions& options) {
  report::Comparison comparison =
      report::compare_with_averaging(network, options, report::nodes_to_plot(network.node_count()));
  std::string svg = report::run_figure(comparison, options.epsilon);
  return {std::move(comparison.run.result), std::move(svg)};
}

std::string draw_states(const RunOptions& options, const RunResult& result, std::span<const double> states) {
  return report::run_figure({report::recording_of(options, result, states), std::nullopt}, options.epsilon);
}

}  // namespace iabc
