// Which effort the pair bound makes next. Each starts from a table of ones, so they grow in large steps.
#pragma once

#include "simulate/rounds/pairs/sweep.hpp"

namespace iabc::analysis {

/// Whether the plans for all pairs fit in the memory that is allowed.
bool plans_fit(const Network& network, Model model, std::uint32_t miss = 0);

class Efforts {
 public:
  /// After an effort that takes `patience_seconds` and gains little, no greater one is made.
  explicit Efforts(double patience_seconds) : patience_seconds_(patience_seconds) {}

  /// Empty if none is left that is worth its time.
  std::optional<pairs::Effort> next(const pairs::Setting& setting, double remaining_seconds);
  /// Of the effort that `next` gave; the logarithms are those of the best count before and after it.
  void record(double seconds, double log10_before, double log10_after);

  bool made_exact() const { return made_ && made_->effort.exact; }

 private:
  struct Step {
    pairs::Effort effort{false, 0};
    /// For all pairs together.
    double strikes = 0;
  };

  std::optional<Step> more_strikes(const pairs::Setting& setting, double remaining_seconds) const;
  double expected_seconds(double strikes) const;

  double patience_seconds_;
  Step offered_;
  std::optional<Step> made_;
  double made_seconds_ = 0;
  bool proved_ = false;
  bool levelled_off_ = false;
};

}  // namespace iabc::analysis
