/// @file
/// The update rules. No heap, exceptions or I/O, so that microcontrollers run the same code.
///
/// A node adds up how far each kept value lies from its own, and moves by the mean. Since the own value
/// is always among those averaged, the move is at most k/(k+1) of the way to the farthest of k kept
/// values. That margin exceeds the rounding error for k up to 2^26 in double and 2^11 in float, so the
/// result never leaves the kept values, and equal values stay equal. Compile without -ffast-math.
#pragma once

#include <stddef.h>

namespace iabc {

/// Which received values a rule drops before it averages the rest with the own value.
enum class Trimming {
  extremes,    ///< The f lowest and the f highest.
  beyond_own,  ///< Up to f below the own value, and up to f above it.
  nothing,     ///< None. One lie defeats that; it is here for comparison.
  other,       ///< The rule works in another way. Only the simulator has it.
};

/// The table of rules: a name, and how the rule trims. The order fixes their numbers, so add to the end.
#define IABC_RULES(RULE)  \
  RULE(trimmed, extremes) \
  RULE(wmsr, beyond_own)  \
  RULE(average, nothing)  \
  RULE(median, other)     \
  RULE(clip, other)       \
  RULE(nearest, other)    \
  RULE(ios, other)        \
  RULE(hull, other)

#define IABC_RULE_NAME(name, trimming) name,
/// How a node turns what it has received into its next state. A result says `function` for a rule of the
/// caller's.
enum class Rule { IABC_RULES(IABC_RULE_NAME) function = 255 };
#undef IABC_RULE_NAME

/// A chain of comparisons, since a table would be the larger in firmware.
constexpr Trimming trimming_of(Rule rule) {
#define IABC_RULE_TRIMMING(name, trimming) rule == Rule::name ? Trimming::trimming:
  return IABC_RULES(IABC_RULE_TRIMMING) Trimming::other;  // NOLINT(bugprone-branch-clone)
#undef IABC_RULE_TRIMMING
}

namespace protocol {

template <class Real>
constexpr bool is_finite(Real value) {
  return __builtin_isfinite(value);
}

namespace detail {

/// Holds the most extreme values seen, and lets every other one through.
template <class Real, bool lowest>
struct Sieve {
  Real* held;
  size_t size;
  size_t capacity;

  /// Replaces `value` by the one that falls out; false if none does.
  constexpr bool pass(Real& value) {
    for (size_t slot = 0; slot < size; ++slot) {
      const Real low = value < held[slot] ? value : held[slot];
      const Real high = value > held[slot] ? value : held[slot];
      held[slot] = lowest ? low : high;
      value = lowest ? high : low;
    }
    if (size == capacity) return true;
    held[size++] = value;
    return false;
  }
};

template <class Real>
constexpr Real scaled_update(Trimming trimming, Real own, const Real* received, size_t count, size_t trim,
                             Real* scratch, Real scale) {
  // W-MSR starts with sieves full of the own value, which only values beyond it can displace.
  const size_t filled = trimming == Trimming::beyond_own ? trim : 0;
  for (size_t slot = 0; slot < 2 * filled; ++slot) scratch[slot] = own;
  Sieve<Real, true> lows{scratch, filled, trim};
  Sieve<Real, false> highs{scratch + trim, filled, trim};

  Real distance = 0;
  size_t averaged = 1;
  for (size_t link = 0; link < count; ++link) {
    Real value = is_finite(received[link]) ? received[link] : own;
    if (!lows.pass(value) || !highs.pass(value)) continue;
    distance += value * scale - own * scale;
    ++averaged;
  }
  for (size_t slot = 0; slot < 2 * filled; ++slot) averaged -= scratch[slot] != own ? 1 : 0;
  return (own * scale + distance / static_cast<Real>(averaged)) / scale;
}

}  // namespace detail

/// A node's next state. A received NaN or infinity stands for a missing message, and counts as `own`.
/// The order of `received` fixes the order of summation. `scratch` needs room for 2 * count values.
template <class Real>
constexpr Real trim_and_average(Trimming trimming, Real own, const Real* received, size_t count,
                                size_t faults, Real* scratch) {
  const size_t trim = trimming == Trimming::nothing ? 0 : (faults < count ? faults : count);
  const Real next = detail::scaled_update(trimming, own, received, count, trim, scratch, Real{1});
  if (is_finite(next)) return next;
  // Only states near the largest float overflow. A power of two shrinks them without rounding.
  constexpr Real shrink = Real{1} / Real{4294967296.0};
  return detail::scaled_update(trimming, own, received, count, trim, scratch, shrink);
}

/// The same for a rule whose trimming is not `other`.
template <class Real>
constexpr Real update(Rule rule, Real own, const Real* received, size_t count, size_t faults, Real* scratch) {
  return trim_and_average(trimming_of(rule), own, received, count, faults, scratch);
}

}  // namespace protocol
}  // namespace iabc
