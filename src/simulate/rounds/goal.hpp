// From a rate in exact arithmetic to a count that holds in doubles. docs/proofs.md has the argument.
// A gain is the natural logarithm of the factor by which the spread falls.
#pragma once

#include <cmath>

#include "iabc/analysis.hpp"

namespace iabc::analysis {

/// What a bound proves.
struct Guarantee {
  /// Of the count in exact arithmetic.
  double exact_log10 = HUGE_VAL;
  /// With rounding allowed for. Empty if there is no such count up to 2^53.
  std::optional<std::uint64_t> rounds = std::nullopt;
  /// There is such a count for every epsilon above this.
  double least_epsilon = HUGE_VAL;

  bool proves_agreement() const { return std::isfinite(exact_log10); }
  bool is_within(std::uint64_t most_rounds) const { return rounds && *rounds <= most_rounds; }
  bool is_better_than(const Guarantee& other) const;
  /// Given that both hold.
  void strengthen(const Guarantee& other);
  /// Given that one of the two holds.
  void weaken(const Guarantee& other);
};

/// The first `rounds` gain `gain`, and from then on every `period` rounds gain `period_gain`.
struct Decay {
  std::uint64_t rounds = 0;
  double gain = 0;
  std::uint64_t period = 1;
  double period_gain = 0;

  /// Not rounded up; infinite if it never gets there.
  double rounds_to(double wanted_gain) const;
};

class Goal {
 public:
  Goal(const Network& network, const RoundsQuestion& question);

  /// In exact arithmetic.
  double gain() const { return static_cast<double>(gain_); }
  /// Every `period` rounds gain the exponential of `log_gain`, which may be too small for any float.
  Guarantee by_tiny_gains(std::uint64_t period, long double log_gain) const;
  Guarantee by_repeating(std::uint64_t period, double gain) const;
  Guarantee by_decay(const Decay& decay) const;

 private:
  long double width_;
  long double epsilon_;
  long double gain_;
  /// The most that rounding moves a state in one round.
  long double round_error_;
  bool already_agreed_;
};

/// The least number of two digits that is safely above this.
double two_digits_above(double value);

}  // namespace iabc::analysis
