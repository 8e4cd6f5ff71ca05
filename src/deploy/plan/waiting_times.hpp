// How long something takes, from a sample. The slowest of many nodes decides each of these times, so a Gumbel
// distribution with the sample's mean and deviation stands in for the tail that the sample lacks.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <vector>

namespace iabc::planning {

class WaitingTimes {
 public:
  /// At least one.
  explicit WaitingTimes(std::vector<double> sample) : sample_(std::move(sample)) {
    std::ranges::sort(sample_);
    const auto count = static_cast<double>(sample_.size());
    const double mean = std::accumulate(sample_.begin(), sample_.end(), 0.0) / count;
    double squares = 0;
    for (const double time : sample_) squares += (time - mean) * (time - mean);
    // A small sample may understate the deviation.
    const double deviation =
        count > 1 ? std::sqrt(squares / (count - 1)) * (1 + 2 / std::sqrt(count)) : mean / 4;
    scale_ = deviation * std::sqrt(6.0) / std::numbers::pi;
    mode_ = mean - std::numbers::egamma * scale_;
  }

  /// The lower of what the sample and the fit say.
  double share_within(double time) const {
    const double seen = static_cast<double>(std::ranges::upper_bound(sample_, time) - sample_.begin()) /
                        static_cast<double>(sample_.size());
    return scale_ > 0 ? std::min(seen, std::exp(-std::exp((mode_ - time) / scale_))) : seen;
  }

  /// The least whole time with that share, which is above 0 and below 1.
  std::uint32_t time_for(double share) const {
    const auto rank = static_cast<std::size_t>(std::ceil(share * static_cast<double>(sample_.size())));
    const double fitted = mode_ - scale_ * std::log(-std::log(share));
    return static_cast<std::uint32_t>(std::min(std::ceil(std::max(fitted, sample_[rank - 1])), 1e9));
  }

 private:
  std::vector<double> sample_;
  double mode_ = 0;
  double scale_ = 0;
};

}  // namespace iabc::planning
