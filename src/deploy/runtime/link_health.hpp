// Why a sender is not heard. Anyone can send a bad packet in a sender's name, so those count only while no
// good ones come, and nothing here bears on a value.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "deploy/runtime/configuration.hpp"
#include "iabc/node.hpp"

namespace iabc::runtime {

enum class Trouble {
  none,
  silent,
  other_deployment,
  other_receiver,
  wrong_key,
  wrong_tag,
  no_key,
  unexpected_key,
  other_start,
  clock_ahead,
  clock_behind,
  not_finite,
  // These are judged from the last result, for a sender that is heard.
  out_of_range,
  far_away,
  lossy
};

/// A few words; empty for `none`.
std::string_view cause_of(Trouble trouble);
Trouble trouble_in(const SenderRecord& record, const NodeResult& result, std::optional<double> epsilon);
/// What to do about one of those causes.
std::string_view advice_for(std::string_view cause);

class LinkHealth {
 public:
  explicit LinkHealth(const Timetable& timetable);

  void heard(std::uint64_t now_us, double offset_ms);
  /// The offset is known only for a packet with a sound seal.
  void rejected(std::uint64_t now_us, Trouble trouble, std::optional<double> offset_ms);
  void round_ended(std::uint64_t now_us, bool silent);

  Trouble trouble() const { return trouble_; }
  std::optional<std::uint64_t> heard_us() const { return heard_us_; }
  std::optional<double> offset_ms() const { return offset_ms_; }

 private:
  /// A few lost packets are no trouble.
  std::uint32_t patience_rounds_;
  /// Another cause must wait this long after the last sign of the present one, so that two cannot take turns.
  double hold_seconds_;
  /// With no sign of a cause for this long, the sender is merely silent.
  double memory_seconds_;
  std::uint32_t silent_rounds_ = 0;
  Trouble trouble_ = Trouble::none;
  std::uint64_t trouble_us_ = 0;
  /// The latest bad packet since the last good one.
  Trouble suspicion_ = Trouble::silent;
  std::optional<std::uint64_t> heard_us_;
  std::optional<double> offset_ms_;
};

}  // namespace iabc::runtime
