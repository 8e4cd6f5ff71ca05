// The range of each coordinate over the last few rounds.
#pragma once

#include <deque>

#include "simulate/rules/kernel.hpp"

namespace iabc::simulation {

class WindowBox {
 public:
  /// So many rounds before the latest count too.
  explicit WindowBox(std::uint64_t window) : window_(window) {}

  /// Takes the next round's box, and widens it to the window's.
  void widen(std::span<Range> box) {
    if (window_ == 0) return;
    records_.resize(2 * box.size());
    ++round_;
    for (std::size_t column = 0; column < box.size(); ++column)
      box[column] = {-highest(records_[2 * column], -box[column].low),
                     highest(records_[2 * column + 1], box[column].high)};
  }

 private:
  /// The rounds that no later one has reached, each with its value.
  using Records = std::deque<std::pair<std::uint64_t, double>>;

  double highest(Records& records, double value) const {
    while (!records.empty() && records.back().second <= value) records.pop_back();
    records.emplace_back(round_, value);
    if (round_ - records.front().first > window_) records.pop_front();
    return records.front().second;
  }

  std::uint64_t window_;
  std::uint64_t round_ = 0;
  std::vector<Records> records_;
};

}  // namespace iabc::simulation
