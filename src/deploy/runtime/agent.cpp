// An agent's course through periods and rounds. agent_packets.cpp has what it makes of packets, and
// agent_updates.cpp how it changes its configuration.
#include "deploy/runtime/agent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/times.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc::runtime {

Configuration with_options(Configuration configuration, const NodeOptions& options) {
  if (options.epsilon && !(*options.epsilon > 0)) throw InputError("epsilon must be above 0");
  if (options.max_age_seconds && !(*options.max_age_seconds > 0))
    throw InputError("a reading's greatest age must be above 0");
  if (options.epsilon && configuration.allowances.levels > 0 && options.epsilon != configuration.epsilon)
    throw InputError("nodes that confirm must all have the same epsilon, so leave out " + option::epsilon());
  if (options.start_us) configuration.timetable.start_us = *options.start_us;
  if (options.epsilon) configuration.epsilon = options.epsilon;
  validate_times(configuration.timetable);
  return configuration;
}

Agent::Agent(Configuration configuration, std::optional<double> max_age_seconds, Transport& transport,
             User& user)
    : configuration_(std::move(configuration)),
      timetable_(configuration_.timetable),
      max_age_seconds_(max_age_seconds),
      transport_(transport),
      user_(user),
      sealer_(std::make_unique<Sealer>(configuration_)),
      health_(configuration_.senders.size(), LinkHealth(timetable_)) {}

void Agent::join(std::uint64_t now_us) {
  if (current_ || next_ || finished_) return;
  if (const std::uint64_t end_us = timetable_.end_of(timetable_.rounds);
      !timetable_.is_periodic() && now_us >= end_us) {
    throw InputError(
        fmt::format("the run ended {:.1f} s ago; to run again, give every node the same {}, such as {}",
                    to_seconds(now_us - end_us), option::start(), now_us / 1'000'000 + 30));
  }
  last_round_ = timetable_.rounds_missed(now_us);
  next_ = std::make_unique<Agreement>(configuration_, timetable_.period_from(now_us), last_round_ + 1);
}

void Agent::advance(std::uint64_t now_us) {
  join(now_us);
  while (!finished_) {
    if (current_) {
      play_until(timetable_.time_to_play_to(now_us, due_us()), now_us);
      if (!current_->is_over()) return;
      conclude();
    } else {
      if (offer_) take_up_offer(now_us);
      if (timetable_.is_periodic()) plan_next(now_us);
      if (now_us < due_us()) return;
      begin(now_us);
    }
  }
}

std::uint64_t Agent::due_us() const {
  if (current_) return timetable_.end_of(current_->node().round(), current_->period());
  return next_ ? timetable_.start_of(next_->period()) : 0;
}

void Agent::plan_next(std::uint64_t now_us) {
  const std::uint64_t by_clock = timetable_.period_from(now_us);
  const std::uint64_t period = spent_.period_to_play(timetable_, next_->period(), now_us);
  if (period > next_->period())
    user_.remark(
        now_us,
        fmt::format("the clock passed period {} before this node could play it; it goes on with period {}",
                    next_->period(), period));
  if (period != next_->period()) next_ = std::make_unique<Agreement>(configuration_, period, 1);
  const bool waits = period > by_clock + 1;
  if (waits && !waits_for_clock_)
    user_.remark(now_us, fmt::format("the clock shows a period that is past, whose packets may be replays; "
                                     "this node waits for period {}, at {}",
                                     period, iso_time(timetable_.start_of(period))));
  waits_for_clock_ = period > by_clock && (waits || waits_for_clock_);
}

void Agent::begin(std::uint64_t now_us) {
  current_ = std::move(next_);
  spent_.add(current_->period());
  if (timetable_.is_periodic()) {
    next_ = std::make_unique<Agreement>(configuration_, spent_.first_free_from(current_->period()), 1);
    last_round_ = 0;
  }
  take_reading(now_us);
  current_->begin(start_);
  if (!current_->is_over()) open_round(now_us);
}

void Agent::take_reading(std::uint64_t now_us) {
  const NodeResult before = std::exchange(start_, {});
  std::string remark = judge_reading(user_.take_reading(now_us), configuration_, max_age_seconds_, start_);
  if (now_us < configuration_.new_until_us && !has_had_a_value_ && !start_.input.empty()) {
    start_.input.clear();
    remark = "this node is new, and takes its value from its senders until 2f + 1 of them have reached it";
  }
  const bool changed = before.reading != start_.reading || before.out_of_range != start_.out_of_range ||
                       before.input.empty() != start_.input.empty();
  if (reading_was_called_out_ ? changed : !remark.empty())
    user_.remark(now_us, remark.empty() ? "the reading is in order again" : remark);
  reading_was_called_out_ = !remark.empty();
}

void Agent::play_until(std::uint64_t time_us, std::uint64_t now_us) {
  for (std::uint32_t closed = 1; !current_->is_over() && time_us >= due_us(); ++closed) {
    close_round(now_us);
    if (current_->is_over()) return;
    const std::uint32_t round = current_->node().round();
    if (const std::uint32_t skipped = timetable_.rounds_to_skip(closed, round, time_us, due_us());
        skipped > 0) {
      current_->node().skip_to(round + skipped);
      rounds_over_faults_ += health_.size() > configuration_.silence_allowed() ? skipped : 0;
    }
    open_round(time_us);
  }
}

void Agent::open_round(std::uint64_t time_us) {
  if (!current_->node().has_value() || time_us > due_us() + timetable_.slot_us) return;
  if (configuration_.broadcasts())
    return framer_.send(current_->node().packet_for(0), current_->period(), current_->node().coordinates(),
                        time_us, std::bind_front(&Transport::broadcast, &transport_));
  Datagram datagram{};
  for (std::size_t link = 0; link < configuration_.receivers.size(); ++link) {
    const Peer& receiver = configuration_.receivers[link];
    if (!protocol::is_served(receiver, time_us)) continue;
    const std::size_t size = current_->encode_for(receiver, datagram.data());
    // The old key goes first, so that a receiver with only that one has no cause for a note.
    if (time_us < receiver.old_key_until_us) transport_.send(link, sealer_->seal(link, size, datagram, true));
    transport_.send(link, sealer_->seal(link, size, datagram));
  }
}

void Agent::close_round(std::uint64_t now_us) {
  const std::uint32_t round = current_->node().round();
  // If this node was held up or its clock stepped, silence is not its senders' fault.
  const bool on_time = std::abs(seconds_between(due_us(), now_us)) <= to_seconds(timetable_.slot_us);
  const std::size_t silent = current_->finish_slot();
  if (round > timetable_.rounds) return;
  last_round_ = round;
  for (std::size_t link = 0; on_time && link < health_.size(); ++link) {
    const Trouble before = health_[link].trouble();
    // A sender whose next packet is already here is not silent.
    health_[link].round_ended(now_us, current_->was_silent(link) && current_->node().is_silent(link));
    tell_change(link, before, now_us);
  }
  NodeEvent played = event(NodeEvent::Kind::round, round);
  played.received = current_->received();
  if (configuration_.allowances.memory > 0) played.sent_in = current_->sent_in();
  played.failures = silent;
  rounds_over_faults_ += played.failures > configuration_.silence_allowed() ? 1 : 0;
  user_.report(played);
}

void Agent::conclude() {
  if (current_->node().is_vouched_for()) spent_.add_all_up_to(current_->period());
  NodeEvent concluded = event(NodeEvent::Kind::result, last_round_);
  concluded.packets = counts_;
  has_had_a_value_ |= current_->node().has_value();
  concluded.result = last_result_.emplace(current_->result());
  current_.reset();
  finished_ = !timetable_.is_periodic();
  user_.report(concluded);
}

NodeEvent Agent::event(NodeEvent::Kind kind, std::uint32_t round) {
  NodeEvent made;
  made.kind = kind;
  made.round = round;
  const NodeStatus now = place();
  made.period = now.period;
  made.value = now.value;
  if (kind == NodeEvent::Kind::round || kind == NodeEvent::Kind::end)
    made.link_changes = std::exchange(unlogged_changes_, {});
  return made;
}

NodeStatus Agent::place() const {
  NodeStatus status;
  status.value = last_result_ ? last_result_->value : start_.input;
  status.period = next_ ? next_->period() : 1;
  if (!current_) return status;
  status.period = current_->period();
  status.round = current_->node().round();
  status.value = current_->value();
  return status;
}

NodeStatus Agent::status(std::uint64_t now_us) const {
  NodeStatus status = place();
  status.name = configuration_.name;
  status.time_us = now_us;
  status.last_result = last_result_;
  if (current_ || next_) {
    const std::uint64_t opens_us = due_us() - (current_ ? timetable_.slot_us : 0);
    status.wait_seconds = std::max(seconds_between(now_us, opens_us), 0.0);
    const bool sits_out = current_ ? status.wait_seconds > to_seconds(timetable_.slot_us)
                                   : next_->period() > timetable_.period_from(now_us);
    if (sits_out) status.problem = "clock stepped back";
  }
  for (std::size_t link = 0; link < health_.size(); ++link) {
    const LinkHealth& health = health_[link];
    SenderStatus& sender = status.senders.emplace_back(
        SenderStatus{configuration_.senders[link].name, health.heard_us(), health.offset_ms(), {}});
    Trouble trouble = health.trouble();
    if (last_result_) sender.last = record_of(*last_result_, sender.name, link);
    if (trouble == Trouble::none && sender.last && last_result_)
      trouble = trouble_in(*sender.last, *last_result_, configuration_.epsilon);
    sender.problem = cause_of(trouble);
  }
  return status;
}

NodeEvent Agent::leave() {
  NodeEvent end = event(NodeEvent::Kind::end, last_round_);
  end.result = current_ ? current_->result() : last_result_.value_or(start_);
  end.failures = rounds_over_faults_;
  end.packets = counts_;
  return end;
}

}  // namespace iabc::runtime
