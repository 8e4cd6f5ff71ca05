// How far the honest states are from each other, from the mean of their inputs, and from the inputs' hull.
#pragma once

#include "iabc/simulate.hpp"
#include "simulate/rules/kernel.hpp"
#include "simulate/rules/plane.hpp"

namespace iabc::simulation {

/// Lists of nodes to leave out are sorted.
class Measures {
 public:
  explicit Measures(const RunOptions& options)
      : width_(options.width()), is_plane_(options.dimensions == 2) {}

  /// It may be called again, once more liars are known.
  void take_inputs(std::span<const double> inputs, std::span<const NodeId> left_out);
  /// `box` covers the honest states.
  void observe(std::span<const double> states, std::span<const NodeId> left_out, std::span<const Range> box);
  void finish(std::span<const double> states, std::span<const NodeId> left_out, RunResult& result) const;

 private:
  template <class Visit>
  void for_each_honest(std::span<const double> states, std::span<const NodeId> left_out, Visit visit) const;
  std::vector<double> mean_of(std::span<const double> states, std::span<const NodeId> left_out) const;
  bool is_in_hull(plane::Point point) const;
  double distance_to_hull(plane::Point point) const;

  std::size_t width_;
  bool is_plane_;
  std::vector<double> input_mean_;
  /// Its corners, anticlockwise.
  std::vector<plane::Point> hull_;
  double hull_distance_ = 0;
};

}  // namespace iabc::simulation
