#include "simulate/runs/measures.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace iabc::simulation {
namespace {

using plane::Point;

/// Andrew's monotone chain.
std::vector<Point> corners_of(std::vector<Point> points) {
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() <= 2) return points;
  std::vector<Point> corners;
  for (int chain = 0; chain < 2; ++chain) {
    const std::size_t start = corners.size();
    for (const Point point : points) {
      while (corners.size() >= start + 2 && plane::side({corners.end()[-2], corners.back()}, point) <= 0)
        corners.pop_back();
      corners.push_back(point);
    }
    corners.pop_back();
    std::ranges::reverse(points);
  }
  return corners;
}

/// In quarters, so that no difference overflows.
double distance_to_segment(Point point, Point from, Point to) {
  const Point way{to.x / 4 - from.x / 4, to.y / 4 - from.y / 4};
  const Point offset{point.x / 4 - from.x / 4, point.y / 4 - from.y / 4};
  const double length = std::hypot(way.x, way.y);
  const Point unit = length > 0 ? Point{way.x / length, way.y / length} : Point{1, 0};
  const double along = offset.x * unit.x + offset.y * unit.y;
  return 4 * std::hypot(along - std::clamp(along, 0.0, length), offset.x * unit.y - offset.y * unit.x);
}

double at_most_largest(double value) { return std::min(value, std::numeric_limits<double>::max()); }

}  // namespace

template <class Visit>
void Measures::for_each_honest(std::span<const double> states, std::span<const NodeId> left_out,
                               Visit visit) const {
  for (NodeId node = 0; node * width_ < states.size(); ++node) {
    if (!left_out.empty() && left_out[0] == node) {
      left_out = left_out.subspan(1);
    } else {
      visit(states.subspan(node * width_, width_));
    }
  }
}

// Adding up the ways from one of them keeps the mean of equal states exact.
std::vector<double> Measures::mean_of(std::span<const double> states,
                                      std::span<const NodeId> left_out) const {
  const std::size_t count = states.size() / width_ - left_out.size();
  const double share = 0.5 / static_cast<double>(count);
  std::vector<double> mean(width_);
  std::span<const double> first;
  for_each_honest(states, left_out, [&](std::span<const double> state) {
    if (first.empty()) first = state;
    for (std::size_t column = 0; column < width_; ++column)
      mean[column] += share * state[column] - share * first[column];
  });
  for (std::size_t column = 0; column < width_; ++column)
    mean[column] = 2 * (first[column] / 2 + mean[column]);
  return mean;
}

void Measures::take_inputs(std::span<const double> inputs, std::span<const NodeId> left_out) {
  input_mean_ = mean_of(inputs, left_out);
  if (!is_plane_) return;
  std::vector<Point> points;
  for_each_honest(inputs, left_out, [&](std::span<const double> input) {
    points.push_back({input[0], input[1]});
  });
  hull_ = corners_of(std::move(points));
}

bool Measures::is_in_hull(Point point) const {
  const Point start = hull_[0];
  if (hull_.size() <= 2)
    return start <= point && point <= hull_.back() && plane::side({start, hull_.back()}, point) == 0;
  if (plane::side({start, hull_[1]}, point) < 0 || plane::side({start, hull_.back()}, point) > 0)
    return false;
  const auto beyond = std::partition_point(hull_.begin() + 2, hull_.end() - 1, [&](Point corner) {
    return plane::side({start, corner}, point) > 0;
  });
  return plane::side({beyond[-1], *beyond}, point) >= 0;
}

double Measures::distance_to_hull(Point point) const {
  if (is_in_hull(point)) return 0;
  double least = distance_to_segment(point, hull_.back(), hull_[0]);
  // An edge that is nearer than the furthest so far settles it.
  for (std::size_t corner = 1; corner < hull_.size() && least > hull_distance_; ++corner)
    least = std::min(least, distance_to_segment(point, hull_[corner - 1], hull_[corner]));
  return least;
}

void Measures::observe(std::span<const double> states, std::span<const NodeId> left_out,
                       std::span<const Range> box) {
  if (!is_plane_) return;
  const std::array<Point, 4> corners{{{box[0].low, box[1].low},
                                      {box[0].low, box[1].high},
                                      {box[0].high, box[1].low},
                                      {box[0].high, box[1].high}}};
  if (std::ranges::all_of(corners, [this](Point corner) { return is_in_hull(corner); })) return;
  for_each_honest(states, left_out, [this](std::span<const double> state) {
    hull_distance_ = std::max(hull_distance_, distance_to_hull({state[0], state[1]}));
  });
}

void Measures::finish(std::span<const double> states, std::span<const NodeId> left_out,
                      RunResult& result) const {
  const std::vector<double> mean = mean_of(states, left_out);
  double from_mean = 0;
  double from_inputs = 0;
  for_each_honest(states, left_out, [&](std::span<const double> state) {
    for (std::size_t column = 0; column < width_; ++column) {
      from_mean += std::pow(state[column] - mean[column], 2);
      from_inputs += std::pow(state[column] - input_mean_[column], 2);
    }
  });
  const std::size_t count = states.size() / width_ - left_out.size();
  result.variance = at_most_largest(from_mean / static_cast<double>(count));
  result.squared_distance = at_most_largest(from_inputs / static_cast<double>(count));
  if (is_plane_) result.hull_distance = at_most_largest(hull_distance_);
}

}  // namespace iabc::simulation
