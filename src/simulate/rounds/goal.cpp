#include "simulate/rounds/goal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numbers>

#include "core/network/degrees.hpp"
#include "core/support/words.hpp"

namespace iabc::analysis {
namespace {

constexpr long double greatest_count = 0x1p53L;

/// The spread must end strictly below epsilon, and rounding here must err towards more periods.
long double periods_for(long double wanted_gain, long double gain) {
  return std::floor(std::max(wanted_gain + 0x1p-50L, 0.0L) / gain * (1 + 1e-13L)) + 1;
}

long double round_error(const Network& network, const RoundsQuestion& question) {
  using Limits = std::numeric_limits<double>;
  const double magnitude = std::max({std::abs(question.low), std::abs(question.high), Limits::min()});
  const long double half_spacing = std::ldexp(1.0L, std::ilogb(magnitude) - Limits::digits);
  const long double operations = in_degree_extremes(network).greatest + 3.0L;
  const long double width = static_cast<long double>(question.high) - question.low;
  return half_spacing + operations * width * (Limits::epsilon() / 2) + Limits::denorm_min();
}

}  // namespace

bool Guarantee::is_better_than(const Guarantee& other) const {
  if (rounds || other.rounds) return rounds && (!other.rounds || rounds < other.rounds);
  return exact_log10 < other.exact_log10;
}

void Guarantee::strengthen(const Guarantee& other) {
  if (other.is_better_than(*this)) rounds = other.rounds;
  exact_log10 = std::min(exact_log10, other.exact_log10);
  least_epsilon = std::min(least_epsilon, other.least_epsilon);
}

void Guarantee::weaken(const Guarantee& other) {
  if (is_better_than(other)) rounds = other.rounds;
  exact_log10 = std::max(exact_log10, other.exact_log10);
  least_epsilon = std::max(least_epsilon, other.least_epsilon);
}

double Decay::rounds_to(double wanted_gain) const {
  if (!(period_gain > 0)) return HUGE_VAL;
  return static_cast<double>(rounds) +
         std::max(wanted_gain - gain, 0.0) / period_gain * static_cast<double>(period);
}

Goal::Goal(const Network& network, const RoundsQuestion& question)
    : width_(static_cast<long double>(question.high) - question.low),
      epsilon_(question.epsilon),
      gain_(std::log(width_ / epsilon_)),
      round_error_(round_error(network, question)),
      already_agreed_(question.high - question.low < question.epsilon) {}

Guarantee Goal::by_tiny_gains(std::uint64_t period, long double log_gain) const {
  if (already_agreed_) return {0, 0, 0};
  const auto length = static_cast<long double>(period);
  const long double gain = std::exp(log_gain);
  const long double log_periods =
      log_gain < -60 ? std::log(std::max(gain_, 0x1p-50L)) - log_gain : std::log(periods_for(gain_, gain));
  Guarantee guarantee{
      static_cast<double>((log_periods + std::log(length)) / std::numbers::ln10_v<long double>)};
  // The spread at which a period's rounding can undo its gain.
  const long double stall = 2 * length * round_error_ / -std::expm1(-gain) * (1 + 1e-12L);
  if (stall < width_) guarantee.least_epsilon = static_cast<double>(stall);
  if (!(stall < epsilon_)) return guarantee;
  const long double rounds = length * periods_for(std::log((width_ - stall) / (epsilon_ - stall)), gain);
  if (rounds <= greatest_count) guarantee.rounds = static_cast<std::uint64_t>(rounds);
  return guarantee;
}

Guarantee Goal::by_repeating(std::uint64_t period, double gain) const {
  return gain > 0 ? by_tiny_gains(period, std::log(static_cast<long double>(gain))) : Guarantee();
}

// One long period is best while rounding is small, and many short ones near the least epsilon.
Guarantee Goal::by_decay(const Decay& decay) const {
  Guarantee best;
  if (!(decay.period_gain > 0)) return best;
  const auto consider = [&](long double periods) {
    const long double rounds = decay.rounds + periods * decay.period;
    if (rounds > greatest_count) return false;
    const auto gain = static_cast<double>(decay.gain + periods * decay.period_gain);
    best.strengthen(by_repeating(static_cast<std::uint64_t>(rounds), gain));
    return gain < std::max(gain_, 0.0L) + 3;
  };
  consider(periods_for(gain_ - decay.gain, decay.period_gain));
  long double periods = 1;
  while (consider(periods)) periods = std::floor(periods * 1.01L) + 1;
  return best;
}

double two_digits_above(double value) {
  const auto two_digits = [](double number) {
    return parse_number(fmt::format("{:.1e}", number)).value_or(number);
  };
  const double least = std::nextafter(1.01 * value, HUGE_VAL);
  double tried = least;
  while (two_digits(tried) < least) tried = std::nextafter(1.005 * tried, HUGE_VAL);
  return two_digits(tried);
}

}  // namespace iabc::analysis
