// All that a real node decides, with no I/O and no clock: which period and round it is in, which packets
// count, and what to tell its user.
#pragma once

#include <memory>

#include "deploy/runtime/agreement.hpp"
#include "deploy/runtime/framing.hpp"
#include "deploy/runtime/link_health.hpp"
#include "deploy/runtime/node_log.hpp"
#include "deploy/runtime/reading.hpp"

namespace iabc::runtime {

/// Carries an agent's packets. It may not block.
class Transport {
 public:
  virtual ~Transport() = default;
  virtual void send(std::size_t receiver, std::span<const std::uint8_t> datagram) = 0;
  /// One frame for the receivers in these places.
  virtual void broadcast(std::span<const std::size_t> receivers, std::span<const std::uint8_t> frame) {
    for (const std::size_t receiver : receivers) send(receiver, frame);
  }
  /// From now on, places are those of this configuration.
  virtual void take_up(const Configuration& /*configuration*/) {}
};

/// Where an agent's readings come from, and where its words go. None of these may block.
class User {
 public:
  virtual ~User() = default;
  /// Asked once, when a period begins.
  virtual Reading take_reading(std::uint64_t now_us) = 0;
  virtual void report(const NodeEvent& event) = 0;
  /// Something changed that a user should know of. Each change is told once.
  virtual void remark(std::uint64_t now_us, const std::string& text) = 0;
};

/// Throws InputError for options that do not fit.
Configuration with_options(Configuration configuration, const NodeOptions& options);

class Agent {
 public:
  /// Keeps references to the transport and the user.
  Agent(Configuration configuration, std::optional<double> max_age_seconds, Transport& transport, User& user);
  Agent(const Agent&) = delete;
  Agent& operator=(const Agent&) = delete;

  const Configuration& configuration() const { return configuration_; }
  /// It takes this up as soon as it is between two periods. Throws InputError unless it is an update of its
  /// own.
  void offer(Configuration update);

  /// Picks the first round to play, if that has not been done. Throws InputError if a single run is over.
  void join(std::uint64_t now_us);
  /// The first line of the log.
  NodeEvent arrive() { return event(NodeEvent::Kind::start, last_round_ + 1); }
  /// For a reading that is known beforehand: it is the node's value while it waits, and is called out at
  /// once.
  void take_reading(std::uint64_t now_us);
  /// True if the datagram counts. On a link with a key, no value changes before the tag has been checked.
  bool receive(std::span<const std::uint8_t> datagram, std::uint64_t now_us);
  void advance(std::uint64_t now_us);

  /// When `advance` next has work, unless the clock steps.
  std::uint64_t due_us() const;
  bool finished() const { return finished_; }
  /// Whether it is in a single run and more than f senders there have shown that its clock was right.
  bool is_in_step() const {
    return !timetable_.is_periodic() && current_ && current_->node().is_vouched_for();
  }
  NodeStatus status(std::uint64_t now_us) const;
  /// The last line of the log.
  NodeEvent leave();

 private:
  Unsealed open(std::span<const std::uint8_t> datagram, std::uint64_t now_us);
  protocol::Reception admit(const protocol::VectorPacket& packet, std::uint64_t now_us);
  Trouble trouble_of(const Unsealed& opened, protocol::Reception reception, std::uint64_t now_us) const;
  /// How long before its slot opens a packet came, by its own account.
  double earliness_seconds(const protocol::Packet& packet, std::uint64_t now_us) const;
  void tell_change(std::size_t link, Trouble before, std::uint64_t now_us);

  void take_up_offer(std::uint64_t now_us);
  void plan_next(std::uint64_t now_us);
  void begin(std::uint64_t now_us);

  void play_until(std::uint64_t time_us, std::uint64_t now_us);
  void open_round(std::uint64_t time_us);
  void close_round(std::uint64_t now_us);
  void conclude();
  NodeEvent event(NodeEvent::Kind kind, std::uint32_t round);
  /// The status with only its period, round and value.
  NodeStatus place() const;

  Configuration configuration_;
  std::optional<Configuration> offer_;
  const Timetable& timetable_;
  std::optional<double> max_age_seconds_;
  Transport& transport_;
  User& user_;
  std::unique_ptr<Sealer> sealer_;
  Framer framer_{configuration_};
  std::unique_ptr<Agreement> current_;
  /// It exists early, since a sender's clock may be a little ahead.
  std::unique_ptr<Agreement> next_;
  protocol::SpentPeriods<32> spent_;
  std::vector<LinkHealth> health_;
  std::vector<LinkChange> unlogged_changes_;
  /// The fields about the latest reading.
  NodeResult start_;
  bool reading_was_called_out_ = false;
  std::optional<NodeResult> last_result_;
  std::uint32_t last_round_ = 0;
  bool has_had_a_value_ = false;
  bool waits_for_clock_ = false;
  bool finished_ = false;
  PacketCounts counts_{};
  std::uint64_t rounds_over_faults_ = 0;
};

}  // namespace iabc::runtime
