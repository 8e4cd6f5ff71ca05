// A bound on x[u] - x[v] for every two nodes.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "iabc/network.hpp"

namespace iabc::pairs {

class Table {
 public:
  /// For states that are all within `bound` of each other.
  Table(std::size_t size, float bound) : size_(size), bounds_(size * size, bound) {
    for (std::size_t node = 0; node < size; ++node) bounds_[node * size + node] = 0;
  }

  std::size_t size() const { return size_; }
  float& at(NodeId upper, NodeId lower) { return bounds_[upper * size_ + lower]; }
  float at(NodeId upper, NodeId lower) const { return bounds_[upper * size_ + lower]; }
  std::span<float> row(NodeId upper) { return std::span(bounds_).subspan(upper * size_, size_); }
  std::span<const float> row(NodeId upper) const { return std::span(bounds_).subspan(upper * size_, size_); }

  /// The bound on the spread.
  float greatest() const { return *std::ranges::max_element(bounds_); }
  double total() const { return std::accumulate(bounds_.begin(), bounds_.end(), 0.0); }
  /// The least factor that makes every entry of `earlier` reach this table's, rounded up. Both tables must be
  /// positive off the diagonal.
  double share_of(const Table& earlier) const;
  /// Keeps the entries off the diagonal from falling below `least`, and from rising above `most`.
  void confine(float least, const Table& most);

 private:
  std::size_t size_;
  std::vector<float> bounds_;
};

}  // namespace iabc::pairs
