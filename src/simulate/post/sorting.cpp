#include "simulate/post/sorting.hpp"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulate/post/sorting.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace iabc::simulation::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Words = hn::CappedTag<std::int32_t, LaneLayout::lanes>;
using Word = hn::Vec<Words>;
constexpr Words words;

HWY_INLINE Word load(const NodeId* nodes) {
  return hn::BitCast(words, hn::LoadU(hn::RebindToUnsigned<Words>(), nodes));
}

/// Below `certain`, for the links from this one on. The constants are those of Wellons's hash, lowbias32.
HWY_INLINE Word roll(std::size_t slot, std::uint64_t dice) {
  const hn::RebindToUnsigned<Words> bits;
  auto hash = hn::Add(hn::Iota(bits, 0), hn::Set(bits, static_cast<std::uint32_t>(slot + dice)));
  hash = hn::Mul(hn::Xor(hash, hn::ShiftRight<16>(hash)), hn::Set(bits, 0x7FEB352DU));
  hash = hn::Xor(hash, hn::Set(bits, static_cast<std::uint32_t>(dice >> 32U)));
  hash = hn::Mul(hn::Xor(hash, hn::ShiftRight<15>(hash)), hn::Set(bits, 0x846CA68BU));
  return hn::BitCast(words, hn::ShiftRight<2>(hash));
}

HWY_INLINE Word age_by_chance(const SortingJob& job, std::size_t slot) {
  const hn::RebindToFloat<Words> reals;
  const auto unit = hn::ConvertTo(reals, hn::ShiftRight<6>(roll(slot, ~job.dice * 0x9E3779B97F4A7C15U)));
  const auto ages = hn::Set(reals, (static_cast<float>(job.lag) + 1) * 0x1p-24F);
  return hn::Min(hn::ConvertTo(words, hn::Mul(unit, ages)), hn::Set(words, job.lag));
}

HWY_INLINE Word with_losses(const SortingJob& job, std::size_t slot, Word fates) {
  Word chance = hn::LoadU(words, job.chance_to_fail + slot);
  if (job.is_down != nullptr)
    chance = hn::IfThenElse(hn::MaskFromVec(hn::LoadU(words, job.is_down + slot)),
                            hn::LoadU(words, job.chance_to_stay_down + slot), chance);
  const auto is_down = hn::Lt(roll(slot, job.dice), chance);
  if (job.is_down != nullptr) hn::StoreU(hn::VecFromMask(words, is_down), words, job.is_down + slot);
  return hn::IfThenElse(is_down, hn::Set(words, fate::lost), fates);
}

TimingTally sort_messages_here(const SortingJob& given) {
  const SortingJob job = given;  // The stores below could otherwise change it, for all the compiler knows.
  constexpr std::size_t lanes = LaneLayout::lanes;
  const NodeId* const all_senders = job.layout.senders.data();
  const Word zero = hn::Zero(words);
  const Word present = hn::Set(words, job.now * job.nodes);
  Word late = zero;
  Word lost = zero;
  for (std::size_t place = 0; place < job.layout.nodes.size(); place += hn::Lanes(words)) {
    const LaneLayout::Block block = job.layout.blocks[place / lanes];
    const Word receivers = load(job.layout.nodes.data() + place);
    const Word is_high =
        job.lateness == Lateness::by_side ? hn::GatherIndex(words, job.is_high, receivers) : zero;
    const std::size_t end = block.first_sender + block.most_degree * lanes;
    for (std::size_t slot = block.first_sender + place % lanes; slot < end; slot += lanes) {
      const Word senders = load(all_senders + slot);
      Word fates = job.lateness == Lateness::by_chance ? age_by_chance(job, slot) : zero;
      if (job.lateness == Lateness::by_side)
        fates = hn::AndNot(hn::Xor(is_high, hn::GatherIndex(words, job.has_fallen, senders)),
                           hn::Set(words, job.lag));
      if (job.chance_to_fail != nullptr) fates = with_losses(job, slot, fates);
      const Word sent = hn::LoadU(words, job.sent + slot);
      fates = hn::IfThenElse(hn::Lt(sent, zero), sent, fates);
      late = hn::Sub(late, hn::VecFromMask(words, hn::Gt(fates, zero)));
      lost = hn::Sub(lost, hn::VecFromMask(words, hn::Eq(fates, hn::Set(words, fate::lost))));
      hn::StoreU(fates, words, job.fates + slot);

      Word first_row = present;
      if (job.lateness != Lateness::never) {
        first_row = hn::Sub(present, hn::Mul(fates, hn::Set(words, job.nodes)));
        first_row = hn::Add(
            first_row, hn::IfThenElseZero(hn::Lt(first_row, zero), hn::Set(words, job.rounds * job.nodes)));
      }
      const auto is_missing = hn::Lt(fates, zero);
      Word stand_in = hn::Add(present, receivers);
      if (job.memory > 0) {
        const Word kept = hn::LoadU(words, job.old_keeping + slot);
        stand_in = hn::IfThenElse(hn::Gt(kept, zero), load(job.old_rows + slot), stand_in);
        hn::StoreU(hn::IfThenElse(is_missing, hn::Max(hn::Sub(kept, hn::Set(words, 1)), zero),
                                  hn::Set(words, job.memory)),
                   words, job.keeping + slot);
      }
      const hn::RebindToUnsigned<Words> bits;
      hn::StoreU(hn::BitCast(bits, hn::IfThenElse(is_missing, stand_in, hn::Add(first_row, senders))), bits,
                 job.rows + slot);
    }
  }
  return {static_cast<std::uint64_t>(hn::GetLane(hn::SumOfLanes(words, late))),
          static_cast<std::uint64_t>(hn::GetLane(hn::SumOfLanes(words, lost)))};
}

}  // namespace iabc::simulation::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "simulate/rules/dispatch.hpp"

namespace iabc::simulation {

TimingTally sort_messages(const SortingJob& job) { return IABC_DISPATCH(sort_messages_here)(job); }

}  // namespace iabc::simulation
#endif
