#include "simulate/rules/kernel.hpp"

#include <algorithm>
#include <cstring>

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/rules/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simulate/rules/sieve-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

using Doubles = hn::CappedTag<double, LaneLayout::lanes>;
using Vector = hn::Vec<Doubles>;
constexpr Doubles doubles;
constexpr std::size_t lanes = LaneLayout::lanes;

HWY_INLINE auto load_indices(const NodeId* nodes) {
  const hn::Rebind<std::uint32_t, Doubles> narrow;
  const hn::RebindToUnsigned<Doubles> wide;
  return hn::BitCast(hn::RebindToSigned<Doubles>(), hn::PromoteTo(wide, hn::LoadU(narrow, nodes)));
}

/// Plain loads, merged in pairs. On the x86 processor where it was measured, the gather instruction took
/// over twice as long.
template <class Tag>
HWY_INLINE hn::Vec<Tag> fetch(Tag tag, const double* states, const NodeId* nodes) {
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR
  const hn::Half<Tag> half;
  if constexpr (hn::MaxLanes(Tag()) == 2) {
    std::uint64_t both = 0;
    std::memcpy(&both, nodes, sizeof both);
    return hn::Combine(tag, hn::LoadU(half, states + (both >> 32U)),
                       hn::LoadU(half, states + static_cast<NodeId>(both)));
  } else {
    return hn::Combine(tag, fetch(half, states, nodes + hn::MaxLanes(half)), fetch(half, states, nodes));
  }
#else
  return hn::GatherIndex(tag, states, load_indices(nodes));
#endif
}

/// Updates the nodes from `slot` on, as many as a vector holds. A fixed trim keeps the sieves in registers.
template <int fixed_trim, bool wmsr>
HWY_INLINE void update_lanes(const KernelJob& job, std::size_t slot, double* HWY_RESTRICT spare,
                             Watch& watch) {
  const LaneLayout& layout = job.layout;
  const LaneLayout::Block block = layout.blocks[slot / lanes];
  const NodeId* const nodes = layout.nodes.data() + slot;
  const NodeId* const senders = (job.deliveries != nullptr ? job.deliveries->rows : layout.senders.data()) +
                                block.first_sender + slot % lanes;
  const double* const states = job.states;
  const double* const table = job.deliveries != nullptr ? job.deliveries->table : states;
  const auto receive = [&](std::size_t step) HWY_ATTR {
    if constexpr (fixed_trim == any_trim) watch.spend(job.trim);
    return fetch(doubles, table, senders + step * lanes);
  };
  const auto store = [&](Vector values, double* out) HWY_ATTR {
    if (block.consecutive) return hn::StoreU(values, doubles, out + nodes[0]);
    hn::ScatterIndex(values, doubles, out, load_indices(nodes));
  };
  const Vector own =
      block.consecutive ? hn::LoadU(doubles, states + nodes[0]) : fetch(doubles, states, nodes);
  const std::size_t trim = fixed_trim == any_trim ? std::min(job.trim, block.most_degree) : fixed_trim;
  if (block.most_degree <= (wmsr ? 0 : 2 * trim)) {
    store(hn::Add(own, hn::Zero(doubles)), job.next);  // Adding zero treats -0 as the plain rule does.
    if (job.leverage != nullptr) store(hn::Zero(doubles), job.leverage);
    return;
  }

  HWY_ALIGN double fixed_sieves[2 * std::max(fixed_trim, 1) * lanes];
  const Sieves<Doubles> sieves{fixed_trim == any_trim ? spare : fixed_sieves, trim};
  sieves.fill<fixed_trim, wmsr>(own, receive);
  const auto kept_distance = [&](std::size_t step)
                                 HWY_ATTR { return hn::Sub(sieves.pass(receive(step)), own); };
  const Vector degree =
      hn::PromoteTo(doubles, hn::LoadU(hn::Rebind<std::int32_t, Doubles>(), layout.degrees.data() + slot));
  Vector distance = hn::Zero(doubles);
  std::size_t step = wmsr ? 0 : 2 * trim;
  for (; step < block.least_degree; ++step) distance = hn::Add(distance, kept_distance(step));
  for (; step < block.most_degree; ++step) {
    const auto has_link = hn::Lt(hn::Set(doubles, static_cast<double>(step)), degree);
    distance = hn::Add(distance, hn::IfThenElseZero(has_link, kept_distance(step)));
  }

  // Padding repeats the own value, which displaces nothing from W-MSR's sieves.
  const Vector averaged = sieves.averaged<wmsr>(own, degree);
  store(hn::Add(own, hn::Div(distance, averaged)), job.next);
  if (job.leverage != nullptr) store(sieves.leverage(averaged), job.leverage);
}

template <int fixed_trim, bool wmsr>
HWY_NOINLINE void update_range(const KernelJob& job, std::size_t first_block, std::size_t end_block) {
  const std::size_t most_trim = std::min(job.trim, job.layout.blocks[end_block - 1].most_degree);
  std::vector<double> spare(fixed_trim == any_trim ? 2 * most_trim * lanes : 0);
  Watch watch(job.stop);
  for (std::size_t slot = first_block * lanes; slot < end_block * lanes; slot += hn::Lanes(doubles)) {
    update_lanes<fixed_trim, wmsr>(job, slot, spare.data(), watch);
  }
}

template <int fixed_trim = 8>
void update_with_trim(const KernelJob& job, std::size_t first_block, std::size_t end_block) {
  if constexpr (fixed_trim != any_trim) {
    if (job.trim != fixed_trim) return update_with_trim<fixed_trim - 1>(job, first_block, end_block);
  }
  if (job.trimming == Trimming::beyond_own)
    return update_range<fixed_trim, true>(job, first_block, end_block);
  update_range<fixed_trim, false>(job, first_block, end_block);
}

void update_blocks_here(const KernelJob& job, std::size_t first_block, std::size_t end_block) {
  update_with_trim(job, first_block, end_block);
}

Range range_here(const double* values, std::size_t count) {
  Vector low = hn::Set(doubles, values[0]);
  Vector high = low;
  std::size_t index = 0;
  for (; index + hn::Lanes(doubles) <= count; index += hn::Lanes(doubles)) {
    low = hn::Min(low, hn::LoadU(doubles, values + index));
    high = hn::Max(high, hn::LoadU(doubles, values + index));
  }
  Range range{hn::GetLane(hn::MinOfLanes(doubles, low)), hn::GetLane(hn::MaxOfLanes(doubles, high))};
  for (; index < count; ++index)
    range = {std::min(range.low, values[index]), std::max(range.high, values[index])};
  // Which zero wins a comparison differs between instruction sets.
  return {range.low + 0.0, range.high + 0.0};
}

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "simulate/rules/dispatch.hpp"

namespace iabc::simulation {

void update_blocks(const KernelJob& job, std::size_t first_block, std::size_t end_block) {
  if (first_block < end_block) IABC_DISPATCH(update_blocks_here)(job, first_block, end_block);
}

Range range_of(std::span<const double> values) {
  // Trials on small networks ask this twice in every round, and the dispatch costs more than a few values.
  if (values.size() > 12) return IABC_DISPATCH(range_here)(values.data(), values.size());
  Range range{values[0], values[0]};
  for (const double value : values) range = {std::min(range.low, value), std::max(range.high, value)};
  return {range.low + 0.0, range.high + 0.0};
}

}  // namespace iabc::simulation
#endif
