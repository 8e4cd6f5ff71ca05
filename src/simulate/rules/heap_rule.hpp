// protocol::trim_and_average for large trims. Its sieves take `trim` steps for each value, and heaps take the
// logarithm. The same values fall out in the same order, so the two agree to the bit.
#pragma once

#include <algorithm>
#include <functional>
#include <span>

#include "iabc/protocol/rule.hpp"

namespace iabc::simulation {

template <class Real, class Order>
struct HeapSieve {
  std::span<Real> held;
  std::size_t size;

  /// Replaces `value` by the one that falls out; false if none does.
  bool pass(Real& value) {
    if (size < held.size()) {
      held[size++] = value;
      std::ranges::push_heap(held.first(size), Order());
      return false;
    }
    if (!Order()(value, held.front())) return true;
    std::ranges::pop_heap(held, Order());
    std::swap(value, held.back());
    std::ranges::push_heap(held, Order());
    return true;
  }
};

/// `trim` is from 1 to the number received, and `scratch` has room for twice as many. The sum may overflow.
template <class Real>
Real trim_by_heaps(Trimming trimming, Real own, std::span<const Real> received, std::size_t trim,
                   Real* scratch) {
  const std::size_t filled = trimming == Trimming::beyond_own ? trim : 0;
  std::fill_n(scratch, 2 * filled, own);
  HeapSieve<Real, std::less<>> lows{{scratch, trim}, filled};
  HeapSieve<Real, std::greater<>> highs{{scratch + trim, trim}, filled};
  Real distance = 0;
  std::size_t averaged = 1;
  for (Real value : received) {
    if (!protocol::is_finite(value)) value = own;
    if (!lows.pass(value) || !highs.pass(value)) continue;
    distance += value - own;
    ++averaged;
  }
  averaged -= 2 * filled - std::count(scratch, scratch + 2 * filled, own);
  return own + distance / static_cast<Real>(averaged);
}

}  // namespace iabc::simulation
