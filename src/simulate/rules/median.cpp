// Each coordinate's median (Fang, Yang and Bajwa, BRIDGE, 2022). Of an even number, the mean of the middle
// two.
#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>

#include "simulate/rules/fixed_vectors.hpp"
#include "simulate/rules/rule.hpp"
#include "simulate/rules/sorting_network.hpp"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/rules/median.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simulate/rules/lines-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

/// From the three received values around the middle; the first is needed only for an odd number of them.
/// Adding 0 makes the two zeros one, since processors order them differently.
template <class Tag, class Vector>
HWY_INLINE Vector with_own(Tag tag, Vector own, Vector low, Vector middle, Vector high, bool is_odd) {
  const Vector upper = hn::Min(hn::Max(own, middle), high);
  if (!is_odd) return hn::Add(upper, hn::Zero(tag));
  const Vector lower = hn::Min(hn::Max(own, low), middle);
  return hn::Add(hn::Mul(hn::Add(lower, upper), hn::Set(tag, 0.5)), hn::Zero(tag));
}

/// By step of the network: whether the three middle values depend on both of its results.
template <std::size_t size>
constexpr auto needs_both_results() {
  constexpr SortingNetwork<size> network;
  std::array<bool, network.count> needs_both{};
  std::array<bool, size> is_needed{};
  is_needed[size / 2 - 2] = is_needed[size / 2 - 1] = is_needed[size / 2] = true;
  for (std::size_t step = network.count; step-- > 0;) {
    const auto [low, high] = network.pairs[step];
    needs_both[step] = is_needed[low] && is_needed[high];
    is_needed[low] = is_needed[high] = is_needed[low] || is_needed[high];
  }
  return needs_both;
}

/// Infinities fill the rows up to `size`. The compiler drops the steps that the middle does not depend on.
template <class Real, std::size_t size>
HWY_NOINLINE void median_in_registers(const RowJob<Real>& job) {
  const Line<Real> tag;
  static constexpr SortingNetwork<size> network;
  static constexpr auto needs_both = needs_both_results<size>();
  static const std::vector<Real> lowest(block_columns, -std::numeric_limits<Real>::infinity());
  static const std::vector<Real> highest(block_columns, std::numeric_limits<Real>::infinity());
  const Real* rows[size];
  for (std::size_t place = 0; place < size; ++place)
    rows[place] = place < job.rows.size() ? job.rows[place] : (place % 2 == 0 ? lowest : highest).data();
  const bool is_odd = job.rows.size() % 2 == 1;
  const auto [own, received, count, next] = job;
  for (std::size_t column = 0; column < count; column += hn::Lanes(tag)) {
    hn::Vec<Line<Real>> values[size];
#pragma GCC unroll 32
    for (std::size_t place = 0; place < size; ++place) values[place] = hn::LoadU(tag, rows[place] + column);
#pragma GCC unroll 256
    for (std::size_t step = 0; step < network.count; ++step) {
      const auto one = values[network.pairs[step][0]];
      const auto other = values[network.pairs[step][1]];
      const auto lesser = hn::Min(one, other);
      values[network.pairs[step][0]] = lesser;
      // More units can do xor than can compare, and AVX-512 does two in one instruction.
      const bool by_xor = needs_both[step] && (HWY_TARGET <= HWY_AVX3 || step % 2 == 0);
      values[network.pairs[step][1]] = by_xor ? hn::Xor3(one, other, lesser) : hn::Max(one, other);
    }
    hn::StoreU(with_own(tag, hn::LoadU(tag, own + column), values[size / 2 - 2], values[size / 2 - 1],
                        values[size / 2], is_odd),
               tag, next + column);
  }
}

/// Batcher's merge exchange, for any number of rows above 2.
template <class Real>
HWY_NOINLINE void median_in_memory(const RowJob<Real>& job) {
  const Line<Real> tag;
  const std::size_t size = job.rows.size();
  const std::size_t lanes = hn::Lanes(tag);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
  const std::size_t top = std::bit_ceil(size) / 2;
  for (std::size_t bit = top; bit > 0; bit /= 2) {
    for (std::size_t reach = 2 * top, gap = bit, wanted = 0; reach > bit;
         reach /= 2, gap = reach - bit, wanted = bit) {
      for (std::size_t low = 0; low + gap < size; ++low) {
        if ((low & bit) == wanted) pairs.emplace_back(low, low + gap);
      }
    }
  }
  std::vector<Real> room(size * lanes);
  const auto at = [&](std::size_t place) { return room.data() + place * lanes; };
  const std::size_t middle = (size - 1) / 2;
  for (std::size_t column = 0; column < job.count; column += lanes) {
    for (std::size_t place = 0; place < size; ++place)
      hn::StoreU(hn::LoadU(tag, job.rows[place] + column), tag, at(place));
    for (const auto& [low, high] : pairs) {
      const auto one = hn::LoadU(tag, at(low));
      const auto other = hn::LoadU(tag, at(high));
      hn::StoreU(hn::Min(one, other), tag, at(low));
      hn::StoreU(hn::Max(one, other), tag, at(high));
    }
    hn::StoreU(with_own(tag, hn::LoadU(tag, job.own + column), hn::LoadU(tag, at(middle - 1)),
                        hn::LoadU(tag, at(middle)), hn::LoadU(tag, at(middle + 1)), size % 2 == 1),
               tag, job.next + column);
  }
}

template <class Real, std::size_t size = 4>
void median_of_rows(const RowJob<Real>& job) {
  if (job.rows.size() <= size) return median_in_registers<Real, size>(job);
  if constexpr (size < 24) return median_of_rows<Real, size + 4>(job);
  median_in_memory(job);
}

void median_of_doubles(const RowJob<double>& job) { median_of_rows(job); }
void median_of_floats(const RowJob<float>& job) { median_of_rows(job); }

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "simulate/rules/dispatch.hpp"

namespace iabc::simulation {
namespace {

void update_by_median(const Hearing& heard, std::span<double> next) {
  std::vector<double> values;
  for (std::size_t column = 0; column < next.size(); ++column) {
    if (!protocol::is_finite(heard.own[column])) continue;
    values.assign(1, heard.own[column]);
    for (std::size_t link = 0; link < heard.senders().size(); ++link)
      values.push_back(heard.from(link)[column]);
    const auto upper = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, upper);
    const double lower = values.size() % 2 == 1 ? *upper : *std::max_element(values.begin(), upper);
    next[column] = std::midpoint(lower, *upper) + 0.0;
  }
}

}  // namespace

const RuleEntry rules::median{
    .weakness = "a median may stop moving although no one lies, and no condition for it is known",
    .update = update_by_median,
    .update_doubles =
        [](const RowJob<double>& job) {
          IABC_DISPATCH(median_of_doubles)
          (job);
        },
    .update_floats =
        [](const RowJob<float>& job) {
          IABC_DISPATCH(median_of_floats)
          (job);
        }};

}  // namespace iabc::simulation
#endif
