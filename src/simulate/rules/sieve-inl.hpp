// Shared by the kernels. Highway includes it once for each instruction set, which the guard allows.
#if defined(IABC_SIEVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef IABC_SIEVE_INL
#undef IABC_SIEVE_INL
#else
#define IABC_SIEVE_INL
#endif

#include <hwy/highway.h>

#include "simulate/rules/sorting_network.hpp"

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
/// For a kernel that learns its trim when it runs.
constexpr int any_trim = -1;

/// Passes a value through `count` running minima or maxima, and returns what falls out.
template <bool lowest, class Tag>
HWY_INLINE hn::Vec<Tag> sift(Tag tag, hn::TFromD<Tag>* HWY_RESTRICT held, std::size_t count,
                             hn::Vec<Tag> value) {
  for (std::size_t slot = 0; slot < count; ++slot, held += hn::MaxLanes(tag)) {
    const hn::Vec<Tag> kept = hn::LoadU(tag, held);
    hn::StoreU(lowest ? hn::Min(kept, value) : hn::Max(kept, value), tag, held);
    value = lowest ? hn::Max(kept, value) : hn::Min(kept, value);
  }
  return value;
}

/// The `trim` lowest and highest values so far, in each lane.
template <class Tag>
struct Sieves {
  using Vector = hn::Vec<Tag>;
  static constexpr Tag tag{};
  static constexpr std::size_t stride = hn::MaxLanes(tag);

  hn::TFromD<Tag>* lows;
  std::size_t trim;

  HWY_INLINE hn::TFromD<Tag>* highs() const { return lows + trim * stride; }

  /// It takes fewer steps than sifting, and they wait less for each other.
  template <std::size_t fixed_trim, class Receive>
  HWY_INLINE void fill_by_network(Receive receive) const {
    static constexpr SortingNetwork<2 * fixed_trim> network;
    const auto place = [&](std::size_t rank) {
      return lows + (rank < fixed_trim ? rank : 3 * fixed_trim - 1 - rank) * stride;
    };
#pragma GCC unroll 16
    for (std::size_t rank = 0; rank < 2 * fixed_trim; ++rank) hn::StoreU(receive(rank), tag, place(rank));
#pragma GCC unroll 64
    for (std::size_t index = 0; index < network.count; ++index) {
      const Vector one = hn::LoadU(tag, place(network.pairs[index][0]));
      const Vector other = hn::LoadU(tag, place(network.pairs[index][1]));
      hn::StoreU(hn::Min(one, other), tag, place(network.pairs[index][0]));
      hn::StoreU(hn::Max(one, other), tag, place(network.pairs[index][1]));
    }
  }

  /// W-MSR starts from the own value, and the trimmed rule from the first 2 * trim that are received.
  template <int fixed_trim, bool wmsr, class Receive>
  HWY_INLINE void fill(Vector own, Receive receive) const {
    if constexpr (fixed_trim > 0 && !wmsr) return fill_by_network<fixed_trim>(receive);
#pragma GCC unroll 8
    for (std::size_t step = 0; step < trim; ++step)
      hn::StoreU(wmsr ? own : sift<true>(tag, lows, step, receive(step)), tag, lows + step * stride);
#pragma GCC unroll 8
    for (std::size_t step = 0; step < trim; ++step) {
      hn::StoreU(
          wmsr ? own : sift<false>(tag, highs(), step, sift<true>(tag, lows, trim, receive(trim + step))),
          tag, highs() + step * stride);
    }
  }

  /// Returns what falls out of full sieves. No slot waits for another's new value, which keeps the processor
  /// busy. The `stale` outermost slots are left as they are; an error moves inwards by one slot with each
  /// value.
  HWY_INLINE Vector pass(Vector value, std::size_t stale = 0) const {
    if (trim == 0) return value;
    const auto low = [&](std::size_t slot) HWY_ATTR { return hn::LoadU(tag, lows + slot * stride); };
    const auto high = [&](std::size_t slot) HWY_ATTR { return hn::LoadU(tag, highs() + slot * stride); };
    Vector pushed_up = hn::Max(value, low(trim - 1));
    const Vector kept = hn::Min(pushed_up, high(trim - 1));
    const std::size_t fresh = trim - stale;
#pragma GCC unroll 8
    for (std::size_t done = 0; done < fresh; ++done) {
      const std::size_t slot = trim - 1 - done;
      const Vector offered = slot == 0 ? value : hn::Max(low(slot - 1), value);
      // Of two values, the lesser is the one that was not pushed up. More units can do xor than can compare.
      hn::StoreU(hn::Xor(hn::Xor(low(slot), offered), pushed_up), tag, lows + slot * stride);
      pushed_up = offered;
      hn::StoreU(hn::Max(high(slot), slot == 0 ? value : hn::Min(high(slot - 1), value)), tag,
                 highs() + slot * stride);
    }
    return kept;
  }

  /// How many values are averaged, the own one included.
  template <bool wmsr>
  HWY_INLINE Vector averaged(Vector own, Vector degree) const {
    const Vector one = hn::Set(tag, 1);
    Vector count = hn::Add(degree, one);
    if (!wmsr) return hn::Max(hn::Sub(count, hn::Set(tag, static_cast<hn::TFromD<Tag>>(2 * trim))), one);
#pragma GCC unroll 16
    for (std::size_t held = 0; held < 2 * trim; ++held)
      count = hn::Sub(count, hn::IfThenZeroElse(hn::Eq(hn::LoadU(tag, lows + held * stride), own), one));
    return count;
  }

  /// The most that one lie could move the result.
  HWY_INLINE Vector leverage(Vector averaged) const {
    return trim == 0 ? hn::Zero(tag)
                     : hn::Div(hn::Sub(hn::LoadU(tag, highs()), hn::LoadU(tag, lows)), averaged);
  }
};

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
