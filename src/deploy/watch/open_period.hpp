// The results of one period so far, in a few bytes for each node.
#pragma once

#include <chrono>

#include "iabc/watch.hpp"

namespace iabc::watching {

class OpenPeriod {
 public:
  OpenPeriod(std::size_t nodes, std::size_t width) : width_(width), marks_(nodes), values_(nodes * width) {}

  bool has_result_of(NodeId node) const { return (marks_[node] & reported) != 0; }
  std::size_t results() const { return results_; }
  /// With room for what it becomes when it closes.
  std::size_t bytes() const {
    return 2000 + 9 * marks_.size() + 8 * values_.size() + 4 * accused_.capacity() + 4 * silent_.capacity();
  }
  std::chrono::steady_clock::time_point last_line() const { return last_line_; }

  /// The value is empty, or has the width.
  void add_result(NodeId node, std::span<const double> value, bool is_unsettled, bool is_unconfirmed);
  void add_heard(NodeId sender) { marks_[sender] |= heard; }
  /// By its place among the network's links, by receiver and then by sender.
  void add_silent(std::size_t link) { silent_.push_back(static_cast<std::uint32_t>(link)); }
  /// Once for each receiver that says so.
  void add_accused(NodeId sender) { accused_.push_back(sender); }

  /// Without its time, its silent links and its verdict.
  WatchedPeriod sum_up(const FleetView& view);
  /// Sorted, once it is summed up.
  const std::vector<std::uint32_t>& silent() const { return silent_; }

 private:
  enum Mark : std::uint8_t {
    reported = 1,
    has_value = 2,
    unsettled = 4,
    unconfirmed = 8,
    heard = 16,
    suspect = 32
  };

  /// Of the nodes that have a value and none of these marks.
  std::optional<std::pair<double, double>> ends(std::size_t column, unsigned left_out) const;
  std::optional<double> spread(unsigned left_out) const;

  std::size_t width_;
  std::vector<std::uint8_t> marks_;
  std::vector<double> values_;
  std::vector<NodeId> accused_;
  std::vector<std::uint32_t> silent_;
  std::size_t results_ = 0;
  std::chrono::steady_clock::time_point last_line_;
};

}  // namespace iabc::watching
