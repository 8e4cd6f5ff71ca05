// How often each link is down by chance. With bursts it follows Gilbert's chain of two states.
#pragma once

#include "iabc/simulate.hpp"

namespace iabc::simulation {

class LossRates {
 public:
  LossRates() = default;
  /// Throws InputError for options that make no sense, or if the network has no ratios to measure by.
  LossRates(const Network& network, const RunOptions& options);

  struct Chances {
    double to_be_down;
    double to_fail;
    double to_stay_down;
  };

  /// Throws InputError for a link that has no ratio. The network only names its ends.
  Chances of(Link link, const Network& network) const;

 private:
  Loss loss_;
  std::optional<double> burst_;
  /// By link, and one for each.
  std::vector<DeliveryRatio> ratios_;
};

}  // namespace iabc::simulation
