#include "report/recording.hpp"

#include <algorithm>
#include "simulation/run.hpp"

namespace iabc::report {
namespace {

constexpr std::size_t most_frames = 120;
constexpr std::size_t most_faults_in_frame = 100;
constexpr std::size_t most_plotted_nodes = 150;

}  // namespace

Recording record_run(const Network& network, const RunOptions& options, const std::vector<NodeId>& nodes) {
  const simulation::Stage stage(network, options);
  Recording recording{nodes, {}, {}};
  std::vector<Recording::Frame>& frames = recording.frames;
  std::uint64_t stride = 1;
  RunOptions observed = options;
  std::vector<Fault> latest;
  observed.on_round = [&](std::uint64_t round, std::span<const double> states,
                          std::span<const Fault> faults) {
    if (options.on_round) options.on_round(round, states, faults);
    latest.assign(faults.begin(), faults.end());
  };
  simulation::Run run(stage, observed);
  const simulation::Referee& referee = run.referee();
  const std::size_t width = options.width();
  const std::size_t column = simulation::widest_coordinate(referee.box());
  if (options.dimensions > 0) recording.coordinate = options.column_name(column);
  if (width == 2) recording.axes = {options.column_name(0), options.column_name(1)};
  for (;; run.play_round()) {
    if (frames.size() > most_frames) {
      stride *= 2;
      std::erase_if(frames, [&](const Recording::Frame& frame) { return frame.round % stride != 0; });
    }
    if (!frames.empty() && frames.back().round % stride != 0) frames.pop_back();
    Recording::Frame& frame = frames.emplace_back(Recording::Frame{referee.result().rounds,
                                                                   referee.box()[column],
                                                                   referee.range().width(),
                                                                   {},
                                                                   {},
                                                                   latest.size() / width});
    for (std::size_t link = 0; link < std::min(frame.fault_count, most_faults_in_frame); ++link)
      frame.faults.push_back(latest[link * width + column]);
    for (const NodeId node : nodes) {
      frame.values.push_back(run.states()[node * width + column]);
      if (width == 2) frame.points.push_back({run.states()[node * width], run.states()[node * width + 1]});
    }
    if (!referee.wants_another_round()) break;
  }
  recording.result = std::move(run).finish();
  return recording;
}

std::vector<std::size_t> Recording::plotted() const {
  const std::size_t lines = std::min(nodes.size(), most_plotted_nodes);
  std::vector<std::size_t> places;
  for (std::size_t line = 0; line < lines; ++line) {
    const std::size_t place = line * nodes.size() / lines;
    if (!std::ranges::binary_search(result.faulty_nodes, nodes[place]) &&
        !std::ranges::binary_search(result.dead_nodes, nodes[place]))
      places.push_back(place);
  }
  return places;
}

Comparison compare_with_averaging(const Network& network, const RunOptions& options,
                                  const std::vector<NodeId>& nodes) {
  Recording run = record_run(network, options, nodes);
  RunOptions averaging = options;
  averaging.rule = Rule::average;
  averaging.rounds = run.result.rounds;
  averaging.on_round = nullptr;
  return {std::move(run), record_run(network, averaging, nodes)};
}

std::vector<NodeId> nodes_to_plot(const Network& network) {
  std::vector<NodeId> nodes(std::min(network.node_count(), most_plotted_nodes));
  for (std::size_t index = 0; index < nodes.size(); ++index)
    nodes[index] = static_cast<NodeId>(index * network.node_count() / nodes.size());
  return nodes;
}

}  // namespace iabc::report
