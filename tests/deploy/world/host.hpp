// One device of a world: a real node, its clock and its sensor.
#pragma once

#include <algorithm>
#include <set>

#include "core/support/random.hpp"
#include "deploy/runtime/agent.hpp"
#include "tests/deploy/world/ledger.hpp"

namespace iabc::testing {

class Host : runtime::Transport, runtime::User {
 public:
  using Send = std::function<void(const runtime::Peer& receiver, std::span<const std::uint8_t> datagram)>;
  using Sense = std::function<NodeValue(std::uint64_t period)>;

  /// Keeps references to the configuration and the ledger.
  Host(std::size_t place, const runtime::Configuration& configuration, Ledger& ledger, Send send, Sense sense)
      : place_(place),
        configuration_(configuration),
        ledger_(ledger),
        send_(std::move(send)),
        sense_(std::move(sense)) {}

  bool is_up() const { return agent_.has_value(); }
  /// It keeps nothing of its earlier lives.
  void start(std::uint64_t time_us) {
    agent_.emplace(update_.value_or(configuration_), std::nullopt, static_cast<Transport&>(*this),
                   static_cast<User&>(*this));
    heard_.clear();
    played_.clear();
    ++life_;
    steady_since_us_ = time_us;
  }
  void stop() { agent_.reset(); }
  void give(const runtime::Configuration& update) {
    update_ = update;
    if (agent_) agent_->offer(update);
  }
  const runtime::Configuration& in_use() const { return agent_ ? agent_->configuration() : configuration_; }
  std::uint64_t life() const { return life_; }

  void set_clock(std::uint64_t time_us, double lead_us, double drift) {
    steady_since_us_ = clock_set_us_ = time_us;
    lead_us_ = lead_us;
    drift_ = drift;
  }
  double lead_at(std::uint64_t time_us) const {
    return lead_us_ + drift_ * static_cast<double>(time_us - clock_set_us_);
  }
  std::uint64_t clock_at(std::uint64_t time_us) const { return time_us + std::llround(lead_at(time_us)); }

  /// Returns when to call it again.
  std::uint64_t advance(std::uint64_t time_us) {
    const std::uint64_t now_us = clock_at(time_us);
    agent_.value().advance(now_us);
    const std::uint64_t wait_us =
        std::min(agent_.value().due_us() - now_us, configuration_.timetable.every_us);
    return time_us + 1 + static_cast<std::uint64_t>(static_cast<double>(wait_us) / (1 + drift_));
  }

  bool receive(std::span<const std::uint8_t> datagram, std::uint64_t time_us) {
    if (!agent_ || !agent_->receive(datagram, clock_at(time_us))) return false;
    protocol::VectorPacket packet;
    if (configuration_.broadcasts()) {
      const NodeStatus own = agent_->status(clock_at(time_us));
      packet = runtime::Framer(in_use()).open(datagram, {own.period, own.round}, clock_at(time_us)).packet;
    } else {
      protocol::decode_front(datagram.data(), datagram.size(), packet);
    }
    std::set<std::uint32_t>& senders = heard_[configuration_.timetable.period_from(packet.run.start_us)];
    if (senders.size() <= configuration_.faults) senders.insert(packet.from);
    return true;
  }

  /// Its latest; empty if it has none.
  const NodeValue& value() const { return value_; }

  /// Call it in the middle of a period's slots. True if the node sits that out, as it may and says.
  bool check_for_a_stall(std::uint64_t period, std::uint64_t time_us) const {
    const runtime::Timetable& timetable = configuration_.timetable;
    if (!agent_ || time_us < steady_since_us_ + 3 * timetable.every_us ||
        2 * std::abs(lead_at(time_us)) + 2 * static_cast<double>(timetable.slot_us) >
            static_cast<double>(timetable.slots() * timetable.slot_us))
      return false;
    const NodeStatus status = agent_->status(clock_at(time_us));
    if (status.period == period && status.round > 0) return false;
    const auto vouched = [&](const auto& entry) { return entry.second.size() > configuration_.faults; };
    if (!played_.contains(period) && std::none_of(heard_.lower_bound(period), heard_.end(), vouched))
      ledger_.fail(
          period, configuration_.name + " is stalled, although no more than f senders shared its wrong time");
    const bool is_back_soon = status.period == period + 1;
    if (!(status.wait_seconds > 0) || (status.problem.empty() && !is_back_soon))
      ledger_.fail(period, configuration_.name + " waits, and its status does not say so");
    return true;
  }

 private:
  void send(std::size_t receiver, std::span<const std::uint8_t> datagram) override {
    send_(in_use().receivers[receiver], datagram);
  }
  void remark(std::uint64_t /*now_us*/, const std::string& /*text*/) override {}

  runtime::Reading take_reading(std::uint64_t now_us) override {
    const std::uint64_t period = agent_.value().status(now_us).period;
    if (!played_.insert(period).second) ledger_.fail(period, configuration_.name + " plays this again");
    const NodeValue reading = sense_(period);
    const auto [low, high] = configuration_.range.value();
    const auto is_outside = [&, least = low, most = high](double each) {
      return each < least || each > most;
    };
    const bool follows =
        configuration_.allowances.follows_out_of_range && std::ranges::any_of(reading, is_outside);
    value_ = follows ? NodeValue() : reading;
    ledger_.began(place_, period, value_);
    return {reading.empty() ? ReadingState::missing : ReadingState::fresh, reading};
  }

  void report(const runtime::NodeEvent& event) override {
    if (event.kind == runtime::NodeEvent::Kind::result) return ledger_.ended(place_, event.result);
    ledger_.holds(place_, event.period, event.value);
    value_ = event.value;
  }

  std::size_t place_;
  const runtime::Configuration& configuration_;
  std::optional<runtime::Configuration> update_;
  Ledger& ledger_;
  Send send_;
  Sense sense_;
  std::optional<runtime::Agent> agent_;
  std::uint64_t life_ = 0;
  NodeValue value_;
  /// In this life: the periods that it has played, and by period up to f + 1 of the senders that it heard.
  std::set<std::uint64_t> played_;
  std::map<std::uint64_t, std::set<std::uint32_t>> heard_;
  double lead_us_ = 0;
  double drift_ = 0;
  std::uint64_t clock_set_us_ = 0;
  std::uint64_t steady_since_us_ = 0;
};

}  // namespace iabc::testing
