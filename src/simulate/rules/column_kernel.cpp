#include "simulate/rules/column_kernel.hpp"

#include <algorithm>
#include <cmath>

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/rules/column_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simulate/rules/lines-inl.hpp"
#include "simulate/rules/sieve-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

template <class Real>
HWY_INLINE void store_some(hn::Vec<Line<Real>> values, std::size_t count, Real* out) {
  const Line<Real> tag;
  if (HWY_LIKELY(count >= hn::Lanes(tag))) return hn::StoreU(values, tag, out);
  HWY_ALIGN Real all[hn::MaxLanes(tag)];
  hn::Store(values, tag, all);
  std::copy_n(all, count, out);
}

/// A fixed trim keeps the sieves in registers.
template <class Real, int fixed_trim, bool wmsr>
HWY_INLINE void update_row(const ColumnJob<Real>& job, NodeId node, Real* HWY_RESTRICT spare) {
  const Line<Real> tag;
  std::span<const NodeId> senders = job.network.senders(node);
  if (job.rows_heard != nullptr)
    senders = {job.rows_heard + (senders.data() - job.network.senders(0).data()), senders.size()};
  const std::size_t trim =
      fixed_trim == any_trim ? std::min<std::size_t>(job.trim, senders.size()) : fixed_trim;
  const std::size_t stride = job.states.stride;
  const std::size_t count = job.count;
  const auto degree = hn::Set(tag, static_cast<Real>(senders.size()));
  Real* const next = job.next.row(node);
  Real* const leverage = job.leverage == nullptr ? nullptr : job.leverage + node * stride;
  const Real* const later = job.next.row(std::min<std::size_t>(node + 2, job.network.node_count() - 1));
  const Real* states = job.states.first;
  for (std::size_t column = 0; column < count; column += hn::Lanes(tag), states += hn::Lanes(tag)) {
    const auto receive = [&](std::size_t step)
                             HWY_ATTR { return hn::LoadU(tag, states + senders[step] * stride); };
    const auto own = hn::LoadU(tag, states + node * stride);
    __builtin_prefetch(later + column, 1);
    auto distance = hn::Zero(tag);
    if (!wmsr && senders.size() <= 2 * trim) {
      store_some(hn::Add(own, distance), count - column, next + column);  // As the plain rule treats -0.
      if (leverage != nullptr) hn::StoreU(distance, tag, leverage + column);
      continue;
    }
    HWY_ALIGN Real fixed_sieves[2 * std::max(fixed_trim, 1) * hn::MaxLanes(tag)];
    const Sieves<Line<Real>> sieves{fixed_trim == any_trim ? spare : fixed_sieves, trim};
    sieves.template fill<fixed_trim, wmsr>(own, receive);
    // Unless the sieves are read at the end, the last values need ever fewer of their slots.
    const bool tapers = !wmsr && fixed_trim > 0 && leverage == nullptr && senders.size() >= 3 * trim;
    const std::size_t in_full = senders.size() - (tapers ? trim : 0);
    for (std::size_t step = wmsr ? 0 : 2 * trim; step < in_full; ++step)
      distance = hn::Add(distance, hn::Sub(sieves.pass(receive(step)), own));
    if (tapers) {
#pragma GCC unroll 8
      for (std::size_t step = 0; step < trim; ++step)
        distance = hn::Add(distance, hn::Sub(sieves.pass(receive(in_full + step), step + 1), own));
    }
    const auto averaged = sieves.template averaged<wmsr>(own, degree);
    store_some(hn::Add(own, hn::Div(distance, averaged)), count - column, next + column);
    if (leverage != nullptr) hn::StoreU(sieves.leverage(averaged), tag, leverage + column);
  }
}

template <class Real, int fixed_trim, bool wmsr>
HWY_NOINLINE void update_rows(const ColumnJob<Real>& job, NodeId first, NodeId end) {
  std::size_t most_trim = 0;
  for (NodeId node = first; fixed_trim == any_trim && node < end; ++node)
    most_trim = std::max(most_trim, std::min<std::size_t>(job.trim, job.network.in_degree(node)));
  std::vector<Real> spare(2 * most_trim * hn::MaxLanes(Line<Real>()));
  for (NodeId node = first; node < end; ++node) update_row<Real, fixed_trim, wmsr>(job, node, spare.data());
}

template <class Real, int fixed_trim = 6>
void update_rows_with_trim(const ColumnJob<Real>& job, NodeId first, NodeId end) {
  if constexpr (fixed_trim != any_trim) {
    if (job.trim != fixed_trim) return update_rows_with_trim<Real, fixed_trim - 1>(job, first, end);
  }
  if (job.trimming == Trimming::beyond_own) return update_rows<Real, fixed_trim, true>(job, first, end);
  update_rows<Real, fixed_trim, false>(job, first, end);
}

template <class Real>
void copy_rows(const CopyJob<Real>& job, NodeId first, NodeId end) {
  // Rows lie pages apart, where the processor does not guess what comes next.
  constexpr NodeId rows_ahead = 6;
  const Line<Real> tag;
  const auto largest = hn::Set(tag, job.largest);
  const std::size_t count = job.count;
  for (NodeId node = first; node < end; ++node) {
    const Real* const from = job.from.row(node);
    const Real* const ahead = job.from.row(std::min(node + rows_ahead, end - 1));
    Real* const to = job.to.row(node);
    auto tame = hn::Eq(largest, largest);
    std::size_t column = 0;
    for (; column + hn::Lanes(tag) <= count; column += hn::Lanes(tag)) {
      __builtin_prefetch(ahead + column);
      const auto values = hn::LoadU(tag, from + column);
      tame = hn::And(tame, hn::Le(hn::Abs(values), largest));
      hn::StoreU(values, tag, to + column);
    }
    bool is_tame = hn::AllTrue(tag, tame);
    for (; column < count; ++column) is_tame &= std::abs(to[column] = from[column]) <= job.largest;
    job.is_wild[node] = is_tame ? 0 : 1;
  }
}

void update_doubles(const ColumnJob<double>& job, NodeId first, NodeId end) {
  update_rows_with_trim(job, first, end);
}
void update_floats(const ColumnJob<float>& job, NodeId first, NodeId end) {
  update_rows_with_trim(job, first, end);
}
void copy_doubles(const CopyJob<double>& job, NodeId first, NodeId end) { copy_rows(job, first, end); }
void copy_floats(const CopyJob<float>& job, NodeId first, NodeId end) { copy_rows(job, first, end); }
std::size_t vector_bytes_here() { return hn::Lanes(Line<float>()) * sizeof(float); }

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "simulate/rules/dispatch.hpp"

namespace iabc::simulation {

void update_columns(const ColumnJob<double>& job, NodeId first, NodeId end) {
  IABC_DISPATCH(update_doubles)(job, first, end);
}
void update_columns(const ColumnJob<float>& job, NodeId first, NodeId end) {
  IABC_DISPATCH(update_floats)(job, first, end);
}
void copy_columns(const CopyJob<double>& job, NodeId first, NodeId end) {
  IABC_DISPATCH(copy_doubles)(job, first, end);
}
void copy_columns(const CopyJob<float>& job, NodeId first, NodeId end) {
  IABC_DISPATCH(copy_floats)(job, first, end);
}
std::size_t vector_bytes() { return IABC_DISPATCH(vector_bytes_here)(); }

}  // namespace iabc::simulation
#endif
