/// @file
/// When a node's slots are, and which periods it may play. Times are microseconds since 1970.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace iabc::protocol {

namespace detail {

/// On a 32-bit core, the compiler's routine for this takes ten times the code.
constexpr uint64_t divided(uint64_t dividend, uint64_t divisor) {
  if (sizeof(void*) >= 8) return dividend / divisor;
  uint64_t rest = 0;
  for (int bit = 0; bit < 64; ++bit) {
    rest = rest << 1U | dividend >> 63U;
    dividend <<= 1U;
    if (rest < divisor) continue;
    rest -= divisor;
    dividend |= 1U;
  }
  return dividend;
}

}  // namespace detail

struct Timetable {
  uint64_t start_us = 0;
  uint64_t slot_us = 100'000;
  uint32_t rounds = 0;
  /// More slots, in which the nodes show each other their final values and do not move.
  uint32_t check_slots = 0;
  /// The length of a period; 0 for a single run.
  uint64_t every_us = 0;

  bool is_periodic() const { return every_us > 0; }
  uint32_t slots() const { return rounds + check_slots; }
  /// Periods count from 1, and a single run is period 1. Inlining these two would grow firmware.
  [[gnu::noinline]] uint64_t start_of(uint64_t period) const { return start_us + (period - 1) * every_us; }
  [[gnu::noinline]] uint64_t end_of(uint32_t round, uint64_t period = 1) const {
    return start_of(period) + round * slot_us;
  }
  /// The first period that starts at this time or later.
  uint64_t period_from(uint64_t time_us) const {
    return time_us <= start_us || every_us == 0 ? 1 : detail::divided(time_us - start_us - 1, every_us) + 2;
  }

  /// How many rounds a node has missed if it starts now: `rounds` if a single run is over. With periods, it
  /// waits for the next.
  uint32_t rounds_missed(uint64_t now_us) const {
    return is_periodic() || now_us < start_us ? 0 : slots_in(now_us - start_us, rounds);
  }
  /// How far to play a period whose slot closes at `due_us`. One that the clock has left far behind is played
  /// to its end, as if nothing more had come.
  uint64_t time_to_play_to(uint64_t now_us, uint64_t due_us) const {
    return is_periodic() && now_us + every_us + slot_us < due_us ? ~uint64_t{0} : now_us;
  }
  /// A node that has closed so many slots at once, and is still behind, passes over the other rounds.
  uint32_t rounds_to_skip(uint32_t closed, uint32_t round, uint64_t time_us, uint64_t due_us) const {
    return closed == 64 && round < rounds && time_us >= due_us ? slots_in(time_us - due_us, rounds - round)
                                                               : 0;
  }
  /// Whether that slot opens more than `memory` + 1 slots from now.
  bool is_far_ahead(uint64_t period, uint32_t round, uint32_t memory, uint64_t now_us) const {
    return end_of(round, period) > now_us + (memory + uint64_t{2}) * slot_us;
  }

 private:
  uint32_t slots_in(uint64_t span_us, uint32_t most) const {
    const uint64_t count = detail::divided(span_us, slot_us);
    return count < most ? static_cast<uint32_t>(count) : most;
  }
};

/// The periods that a node must not play, whatever its clock says, since their packets may be replays.
/// It keeps them as spans, and joins the nearest two of more than `most_spans`.
template <size_t most_spans>
class SpentPeriods {
 public:
  /// The node has played it, and had not before.
  void add(uint64_t period) {
    size_t place = count_++;
    for (; place > 0 && spans_[place - 1].first > period; --place) spans_[place] = spans_[place - 1];
    spans_[place] = {period, period};
    while (count_ > 1) {
      size_t nearest = 0;
      for (size_t span = 1; span + 1 < count_; ++span) {
        if (gap_after(span) < gap_after(nearest)) nearest = span;
      }
      if (gap_after(nearest) > 1 && count_ <= most_spans) return;
      spans_[nearest + 1].first = spans_[nearest].first;
      erase(nearest);
    }
  }

  /// More than f senders were heard in it, so the clock was right and all before it are past. A node that
  /// heard fewer may have had a clock that was ahead, and may go back to periods that it has not played.
  void add_all_up_to(uint64_t period) {
    if (period > floor_) floor_ = period;
    while (count_ > 0 && spans_[0].last <= floor_) erase(0);
  }

  uint64_t first_free_from(uint64_t period) const {
    if (period <= floor_) period = floor_ + 1;
    for (size_t span = 0; span < count_; ++span) {
      if (spans_[span].first <= period && period <= spans_[span].last) period = spans_[span].last + 1;
    }
    return period;
  }

  /// For a node that waits for `planned`: that, unless the clock has passed its rounds or allows an earlier
  /// one.
  uint64_t period_to_play(const Timetable& timetable, uint64_t planned, uint64_t now_us) const {
    const uint64_t period = first_free_from(timetable.period_from(now_us));
    return period < planned || now_us >= timetable.end_of(timetable.rounds, planned) ? period : planned;
  }

 private:
  struct Span {
    uint64_t first;
    uint64_t last;
  };

  uint64_t gap_after(size_t span) const { return spans_[span + 1].first - spans_[span].last; }
  void erase(size_t span) {
    for (--count_; span < count_; ++span) spans_[span] = spans_[span + 1];
  }

  Span spans_[most_spans + 1]{};
  uint64_t floor_ = 0;
  size_t count_ = 0;
};

}  // namespace iabc::protocol
