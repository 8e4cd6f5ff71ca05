// How often each link is down by chance. With bursts it follows Gilbert's chain of two states.
#pragma once

#include "core/support/random.hpp"
#include "iabc/simulate.hpp"

namespace iabc::simulation {

class LossRates {
 public:
  LossRates() = default;
  /// Throws InputError for options that make no sense, or if the network has no ratios to measure by.
  LossRates(const Network& network, Loss loss, std::optional<double> burst);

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

/// One link's chain, for whoever carries its messages one by one.
class LossyLink {
 public:
  explicit LossyLink(LossRates::Chances chances) : chances_(chances), next_(chances.to_be_down) {}

  const LossRates::Chances& chances() const { return chances_; }
  /// Once for each round.
  bool loses(Random& random) {
    const bool is_down = random.chance(next_);
    next_ = is_down ? chances_.to_stay_down : chances_.to_fail;
    return is_down;
  }

 private:
  LossRates::Chances chances_;
  double next_;
};

/// In the order of the receivers, and then of their senders. Throws InputError.
std::vector<LossyLink> lossy_links(const Network& network, const LossRates& rates);

}  // namespace iabc::simulation
