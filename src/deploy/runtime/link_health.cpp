#include "deploy/runtime/link_health.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/times.hpp"

#include "iabc/options.hpp"

namespace iabc::runtime {
namespace {

struct TroubleWords {
  std::string_view cause;
  std::string advice;
};

/// By Trouble.
const std::array<TroubleWords, 15> trouble_words{{
    {"", ""},
    {"silent", "nothing comes from it; see that it runs, and that its packets reach this node's port"},
    {"another deployment", "its configuration is from another run of `iabc deploy`"},
    {"meant for another node", "its configuration has this node's address for another node"},
    {"wrong key", "its key for this link is not this node's, or its packets are changed on the way"},
    {"wrong tag",
     "its frames have no tag for this node; its key, deployment or start time differs, or its clock is far "
     "off"},
    {"no key", "it sends without keys, and this node requires them"},
    {"unexpected key", "it sends with keys, and this node has none"},
    {"another start time", "give every node the same " + option::start.flag() + ", or none"},
    {"clock ahead", "its packets come too early; synchronise the clocks"},
    {"clock behind",
     "its packets come too late; synchronise the clocks, or lengthen the slot if the link is slow"},
    {"not a number", "it sends values that are not finite, or vectors of another length"},
    {"out of range", "it sent a value outside the deployment's range; its sensor is broken, or it lies"},
    {"far away",
     "this node settled, and its final value was epsilon or more away; it is cut off, or it lies"},
    {"lossy", "fewer than 70% of its packets came"},
}};

}  // namespace

std::string_view cause_of(Trouble trouble) {
  return trouble_words.at(static_cast<std::size_t>(trouble)).cause;
}

Trouble trouble_in(const SenderRecord& record, const NodeResult& result, std::optional<double> epsilon) {
  if (record.out_of_range) return Trouble::out_of_range;
  if (result.settled == true && epsilon && record.distance >= epsilon) return Trouble::far_away;
  return record.delivery > 0 && record.delivery < 0.7 ? Trouble::lossy : Trouble::none;
}

std::string_view advice_for(std::string_view cause) {
  const auto found = std::ranges::find(trouble_words, cause, &TroubleWords::cause);
  return found == trouble_words.end() ? std::string_view() : found->advice;
}

LinkHealth::LinkHealth(const Timetable& timetable)
    : patience_rounds_(std::clamp<std::uint32_t>(timetable.rounds, 1, 5)),
      hold_seconds_(std::max(1.0, 2 * to_seconds(timetable.slot_us))),
      memory_seconds_(std::max(5 * hold_seconds_, 2 * to_seconds(timetable.every_us))) {}

void LinkHealth::heard(std::uint64_t now_us, double offset_ms) {
  heard_us_ = now_us;
  offset_ms_ = offset_ms;
  silent_rounds_ = 0;
  trouble_ = Trouble::none;
  suspicion_ = Trouble::silent;
}

void LinkHealth::rejected(std::uint64_t now_us, Trouble trouble, std::optional<double> offset_ms) {
  suspicion_ = trouble;
  if (trouble_ == Trouble::none && heard_us_) return;
  if (trouble != trouble_ && trouble_ > Trouble::silent &&
      std::abs(seconds_between(trouble_us_, now_us)) < hold_seconds_)
    return;
  trouble_ = trouble;
  trouble_us_ = now_us;
  if (offset_ms) offset_ms_ = offset_ms;
}

void LinkHealth::round_ended(std::uint64_t now_us, bool silent) {
  silent_rounds_ = silent ? std::min(silent_rounds_ + 1, patience_rounds_) : 0;
  if (silent_rounds_ < patience_rounds_) return;
  if (trouble_ == Trouble::none) {
    trouble_ = suspicion_;
    trouble_us_ = now_us;
  } else if (std::abs(seconds_between(trouble_us_, now_us)) > memory_seconds_) {
    trouble_ = Trouble::silent;
  }
}

}  // namespace iabc::runtime
