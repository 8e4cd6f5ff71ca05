// Which packets count for an agent, and what the others say about their senders.
#include <fmt/format.h>

#include <cmath>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "deploy/runtime/agent.hpp"

namespace iabc::runtime {
namespace {

using protocol::Reception;

constexpr std::size_t most_unlogged_changes = 1000;

std::size_t tally_of(Seal seal, Reception reception) {
  if (seal == Seal::missing || seal == Seal::wrong) return reception_names.size() - 1;
  if (seal == Seal::sound) return static_cast<std::size_t>(reception);
  return static_cast<std::size_t>(seal == Seal::stranger ? Reception::stranger : Reception::malformed);
}

bool starts_a_period(const Timetable& timetable, std::uint64_t time_us) {
  return time_us == timetable.start_us || (timetable.is_periodic() && time_us > timetable.start_us &&
                                           (time_us - timetable.start_us) % timetable.every_us == 0);
}

}  // namespace

bool Agent::receive(std::span<const std::uint8_t> datagram, std::uint64_t now_us) {
  if (finished_) return false;
  join(now_us);
  const Unsealed opened = open(datagram, now_us);
  const Reception reception =
      opened.seal == Seal::sound ? admit(opened.packet, now_us) : Reception::malformed;
  ++counts_[tally_of(opened.seal, reception)];
  if (opened.link == health_.size() || reception == Reception::duplicate) return false;

  LinkHealth& health = health_[opened.link];
  const Trouble before = health.trouble();
  const double offset_ms = 1000 * earliness_seconds(opened.packet, now_us);
  const Trouble trouble =
      reception == Reception::accepted ? Trouble::none : trouble_of(opened, reception, now_us);
  if (trouble == Trouble::none) {
    health.heard(now_us, offset_ms);
  } else {
    health.rejected(now_us, trouble,
                    trouble >= Trouble::other_start ? std::optional(offset_ms) : std::nullopt);
  }
  tell_change(opened.link, before, now_us);
  return reception == Reception::accepted;
}

Unsealed Agent::open(std::span<const std::uint8_t> datagram, std::uint64_t now_us) {
  if (!configuration_.broadcasts()) return sealer_->unseal(datagram, now_us);
  if (!current_ && timetable_.is_periodic())
    return framer_.open(datagram, {timetable_.period_from(now_us), 0}, now_us);
  const Agreement& own = current_ ? *current_ : *next_;
  return framer_.open(datagram, {own.period(), own.node().round()}, now_us);
}

// A period's packets name its own start time, under the tag, so they count in no other.
Reception Agent::admit(const protocol::VectorPacket& packet, std::uint64_t now_us) {
  if (current_ && (!next_ || packet.run.start_us != timetable_.start_of(next_->period())))
    return current_->receive(packet);
  const bool in_next = packet.run.deployment == configuration_.deployment &&
                       packet.run.start_us == timetable_.start_of(next_->period());
  if (timetable_.is_periodic() && in_next &&
      timetable_.is_far_ahead(next_->period(), packet.round, configuration_.allowances.memory, now_us))
    return Reception::early_round;
  return next_->receive(packet);
}

double Agent::earliness_seconds(const protocol::Packet& packet, std::uint64_t now_us) const {
  return seconds_between(now_us, packet.run.start_us) + (packet.round - 1.0) * to_seconds(timetable_.slot_us);
}

Trouble Agent::trouble_of(const Unsealed& opened, Reception reception, std::uint64_t now_us) const {
  const protocol::Packet& packet = opened.packet;
  if (packet.run.deployment != configuration_.deployment) return Trouble::other_deployment;
  if (packet.to != configuration_.id) return Trouble::other_receiver;
  if (opened.seal == Seal::missing) return Trouble::no_key;
  if (opened.seal == Seal::unexpected) return Trouble::unexpected_key;
  if (opened.seal != Seal::sound)
    return configuration_.broadcasts() ? Trouble::wrong_tag : Trouble::wrong_key;
  if (!starts_a_period(timetable_, packet.run.start_us)) return Trouble::other_start;
  if (reception == Reception::not_finite || reception == Reception::malformed) return Trouble::not_finite;
  const double earliness = earliness_seconds(packet, now_us);
  // It is on time, but this node was held up, came too late for the period, or has a newer one.
  const double leeway = to_seconds(configuration_.leeway_us());
  const bool is_overtaken = reception == Reception::old_round && configuration_.allowances.memory > 0;
  if (reception == Reception::early_round
          ? earliness <= leeway
          : (reception == Reception::other_run || is_overtaken) && std::abs(earliness) < leeway)
    return Trouble::none;
  return earliness > 0 ? Trouble::clock_ahead : Trouble::clock_behind;
}

void Agent::tell_change(std::size_t link, Trouble before, std::uint64_t now_us) {
  const Trouble trouble = health_[link].trouble();
  if (trouble == before) return;
  const std::string& name = configuration_.senders[link].name;
  const std::string_view cause = cause_of(trouble);
  if (unlogged_changes_.size() < most_unlogged_changes) unlogged_changes_.push_back({link, cause, now_us});
  user_.remark(now_us, cause.empty()
                           ? fmt::format("sender {} is heard again", quote(name))
                           : fmt::format("sender {}: {}: {}", quote(name), cause, advice_for(cause)));
}

}  // namespace iabc::runtime
