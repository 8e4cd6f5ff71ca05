#include "show/report/recording.hpp"

#include <algorithm>
#include <cmath>
#include "iabc/error.hpp"
#include "simulate/runs/run.hpp"

namespace iabc::report {
namespace {

constexpr std::size_t most_frames = 120;
constexpr std::size_t most_faults_in_frame = 100;
constexpr std::size_t most_plotted_nodes = 150;

Recording blank_recording(const RunOptions& options, std::vector<NodeId> nodes, std::size_t column) {
  Recording recording{std::move(nodes), {}, {}};
  if (options.dimensions > 0) recording.coordinate = options.column_name(column);
  if (options.dimensions == 2) recording.axes = {options.column_name(0), options.column_name(1)};
  return recording;
}

void keep_states(Recording::Frame& frame, const std::vector<NodeId>& nodes, std::span<const double> states,
                 std::size_t width, std::size_t column) {
  for (const NodeId node : nodes) {
    frame.values.push_back(states[node * width + column]);
    if (width == 2) frame.points.push_back({states[node * width], states[node * width + 1]});
  }
}

}  // namespace

Recording record_run(const Network& network, const RunOptions& options, const std::vector<NodeId>& nodes,
                     const Deadline& deadline) {
  const simulation::Stage stage(network, options);
  std::uint64_t stride = 1;
  RunOptions observed = options;
  std::vector<Fault> latest;
  observed.on_round = [&](std::uint64_t round, std::span<const double> states,
                          std::span<const Fault> faults) {
    if (options.on_round) options.on_round(round, states, faults);
    latest.clear();
    std::ranges::copy_if(faults, std::back_inserter(latest),
                         [](const Fault& fault) { return fault.kind == Fault::Kind::faulty; });
  };
  simulation::Run run(stage, observed);
  const simulation::Referee& referee = run.referee();
  const std::size_t width = options.width();
  const std::size_t column = simulation::widest_coordinate(referee.box());
  Recording recording = blank_recording(options, nodes, column);
  std::vector<Recording::Frame>& frames = recording.frames;
  run.give_up_at(deadline);
  do {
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
    keep_states(frame, nodes, run.states(), width, column);
  } while (referee.wants_another_round() && !deadline.passed() && run.play_round());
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
                                  const std::vector<NodeId>& nodes, const Deadline& deadline) {
  Recording run = record_run(network, options, nodes, deadline.within(0.6 * deadline.remaining_seconds()));
  // The caller's function may keep state, which a second run would disturb.
  if (deadline.passed() || options.after) return {std::move(run), std::nullopt};
  RunOptions averaging = options;
  averaging.tuning = {.weights = options.tuning.weights};
  averaging.rule = Rule::average;
  averaging.rounds = run.result.rounds;
  averaging.on_round = nullptr;
  Recording average = record_run(network, averaging, nodes, deadline);
  const bool is_as_long = average.result.rounds == run.result.rounds;
  return {std::move(run), is_as_long ? std::optional(std::move(average)) : std::nullopt};
}

std::vector<NodeId> nodes_to_plot(std::size_t node_count) {
  std::vector<NodeId> nodes(std::min(node_count, most_plotted_nodes));
  for (std::size_t index = 0; index < nodes.size(); ++index)
    nodes[index] = static_cast<NodeId>(index * node_count / nodes.size());
  return nodes;
}

Recording recording_of(const RunOptions& options, const RunResult& result, std::span<const double> states) {
  const std::size_t size = result.values.size();
  if (size == 0 || states.size() != (result.rounds + 1) * size)
    throw InputError("the states are not those of every round of this run");
  const auto widest =
      std::ranges::max_element(result.input_box, {}, [](const auto& range) { return range[1] - range[0]; });
  const auto column = static_cast<std::size_t>(widest - result.input_box.begin());
  Recording recording = blank_recording(options, nodes_to_plot(size / options.width()), column);
  recording.result = result;
  const std::vector<std::size_t> honest = recording.plotted();
  const std::uint64_t steps = std::min<std::uint64_t>(result.rounds, most_frames);
  for (std::uint64_t step = 0; step <= steps; ++step) {
    Recording::Frame& frame = recording.frames.emplace_back();
    frame.round = step == 0 ? 0 : step * result.rounds / steps;
    keep_states(frame, recording.nodes, states.subspan(frame.round * size, size), options.width(), column);
    frame.range = {HUGE_VAL, -HUGE_VAL};
    for (const std::size_t place : honest)
      frame.range = {std::min(frame.range.low, frame.values[place]),
                     std::max(frame.range.high, frame.values[place])};
  }
  recording.frames[0].range = options.dimensions == 0 ? simulation::Range{result.input_low, result.input_high}
                                                      : simulation::Range{(*widest)[0], (*widest)[1]};
  return recording;
}

}  // namespace iabc::report
