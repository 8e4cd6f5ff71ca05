#pragma once

#include "core/support/deadline.hpp"
#include "iabc/simulate.hpp"
#include "show/report/sketch.hpp"
#include "simulate/rules/kernel.hpp"

namespace iabc::report {

/// How far up the range the value is. Halves keep the differences finite for values near the largest double.
inline double share_of(double value, simulation::Range range) {
  return (value / 2 - range.low / 2) / (range.high / 2 - range.low / 2);
}

/// A run in bounded space: some nodes, at evenly spaced rounds and at the last.
struct Recording {
  struct Frame {
    std::uint64_t round = 0;
    /// Of the honest nodes, whether kept or not.
    simulation::Range range{};
    /// In the widest coordinate.
    double spread = 0;
    std::vector<double> values;
    /// The first few.
    std::vector<Fault> faults;
    std::size_t fault_count = 0;
    /// Of states with two coordinates, both.
    std::vector<Point> points{};
  };

  std::vector<NodeId> nodes;
  std::vector<Frame> frames;
  RunResult result;
  /// Of vectors, the frames hold the coordinate that began widest. This is its name.
  std::string coordinate{};
  /// The names of the two coordinates, if there are two.
  std::vector<std::string> axes{};

  /// Places in `nodes`: a sample of the honest ones that live.
  std::vector<std::size_t> plotted() const;
};

/// The run, and plain averaging against the same adversary for as many rounds.
struct Comparison {
  Recording run;
  std::optional<Recording> average;
};

/// Still calls the options' own `on_round`.
Recording record_run(const Network& network, const RunOptions& options, const std::vector<NodeId>& nodes,
                     const Deadline& deadline = Deadline());
Comparison compare_with_averaging(const Network& network, const RunOptions& options,
                                  const std::vector<NodeId>& nodes, const Deadline& deadline = Deadline());

/// Every node, or an even sample of a large network.
std::vector<NodeId> nodes_to_plot(std::size_t node_count);
/// From all the states of every round. It has no faults.
Recording recording_of(const RunOptions& options, const RunResult& result, std::span<const double> states);

}  // namespace iabc::report
