#include "deploy/watch/open_period.hpp"

#include <algorithm>
#include <limits>

namespace iabc::watching {

void OpenPeriod::add_result(NodeId node, std::span<const double> value, bool is_unsettled,
                            bool is_unconfirmed) {
  marks_[node] |= reported | (value.empty() ? 0 : has_value) | (is_unsettled ? unsettled : 0) |
                  (is_unconfirmed ? unconfirmed : 0);
  std::ranges::copy(value, &values_[node * width_]);
  ++results_;
  last_line_ = std::chrono::steady_clock::now();
}

std::optional<std::pair<double, double>> OpenPeriod::ends(std::size_t column, unsigned left_out) const {
  std::optional<std::pair<double, double>> found;
  for (NodeId node = 0; node < marks_.size(); ++node) {
    if ((marks_[node] & (has_value | left_out)) != has_value) continue;
    const double value = values_[node * width_ + column];
    found = found ? std::pair(std::min(found->first, value), std::max(found->second, value))
                  : std::pair(value, value);
  }
  return found;
}

std::optional<double> OpenPeriod::spread(unsigned left_out) const {
  std::optional<double> widest;
  for (std::size_t column = 0; column < width_; ++column) {
    if (const auto found = ends(column, left_out))
      widest =
          std::clamp(found->second - found->first, widest.value_or(0), std::numeric_limits<double>::max());
  }
  return widest;
}

WatchedPeriod OpenPeriod::sum_up(const FleetView& view) {
  std::ranges::sort(silent_);
  std::ranges::sort(accused_);
  for (std::size_t place = view.faults; place < accused_.size(); ++place) {
    if (accused_[place] == accused_[place - view.faults]) marks_[accused_[place]] |= suspect;
  }
  WatchedPeriod period{.reported = results_, .spread = spread(0), .spread_without_suspects = spread(suspect)};
  if (const auto found = ends(0, 0)) std::tie(period.low, period.high) = *found;
  bool do_all_have_values = true;
  for (NodeId node = 0; node < marks_.size(); ++node) {
    const unsigned marks = marks_[node];
    if ((marks & reported) == 0) period.missing.push_back(node);
    if ((marks & (reported | heard)) == 0) period.dead.push_back(node);
    if ((marks & unsettled) != 0) period.unsettled.push_back(node);
    if ((marks & unconfirmed) != 0) period.unconfirmed.push_back(node);
    if ((marks & suspect) != 0) period.suspects.push_back(node);
    do_all_have_values &= (marks & (reported | has_value)) != reported;
  }
  if (results_ > 1 && view.epsilon) period.agreed = do_all_have_values && period.spread < view.epsilon;
  return period;
}

}  // namespace iabc::watching
