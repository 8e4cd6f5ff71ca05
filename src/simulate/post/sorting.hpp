// What becomes of every link's message in one round, a link in each vector lane. It works in integers, so all
// instruction sets agree.
#pragma once

#include "simulate/rules/kernel.hpp"

namespace iabc::simulation {

/// A link's *fate* is the age of the state that arrives, or one of these.
namespace fate {
inline constexpr std::int32_t lost = -1;
/// Nothing was sent, or an adversary has taken the message over.
inline constexpr std::int32_t none = -2;
}  // namespace fate

/// Chances are out of this many.
inline constexpr std::int32_t certain = 1 << 30;

enum class Lateness { never, by_chance, by_side };

/// Each array is in the order of `LaneLayout::senders` unless it says otherwise.
struct SortingJob {
  const LaneLayout& layout;
  /// The table has `rounds` rows for each of `nodes` nodes, in a ring in which `now` is the present.
  std::int32_t nodes;
  std::int32_t rounds;
  std::int32_t now;
  std::int32_t lag;
  std::int32_t memory;
  /// Fresh for each round.
  std::uint64_t dice;
  Lateness lateness;
  /// 0 where a message is sent, and otherwise `fate::none`.
  const std::int32_t* sent;
  /// For `by_side`, by node: -1 if it is on the high side, or if its state has fallen over the lag; or else
  /// 0.
  const std::int32_t* is_high;
  const std::int32_t* has_fallen;
  /// The chance that a link is down, if it was up and if it was down. Null if none ever is.
  const std::int32_t* chance_to_fail;
  const std::int32_t* chance_to_stay_down;
  /// -1 or 0. It is updated.
  std::int32_t* is_down;
  /// With memory: the row that a link gave last, and for how many more rounds that is kept.
  const NodeId* old_rows;
  const std::int32_t* old_keeping;

  std::int32_t* fates;
  NodeId* rows;
  std::int32_t* keeping;
};

struct TimingTally {
  std::uint64_t late = 0;
  std::uint64_t lost = 0;
};

TimingTally sort_messages(const SortingJob& job);

}  // namespace iabc::simulation
