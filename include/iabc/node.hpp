/// @file
/// A real node for programs that bring their own transport: packets and the time go in, and packets and
/// results come out. It is what `iabc node` runs, keys included, and it opens no socket and reads no clock.
/// Times are microseconds since 1970, on a clock that the nodes share. docs/deploying.md has the rules.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "iabc/protocol/period.hpp"

namespace iabc {

/// What a period's reading was. With the last three, the node takes its first value from its senders.
enum class ReadingState {
  fresh,     ///< Made since the previous period began, or in the minute before a single run.
  stale,     ///< Older than that, and used all the same.
  constant,  ///< Given once, for every period.
  expired,   ///< Older than `NodeOptions::max_age_seconds`.
  missing,
  garbled,  ///< Not one finite number for each coordinate.
};

std::string_view to_string(ReadingState state);
/// "disagrees" or "unheard"; empty for `none`.
std::string_view to_string(protocol::Cause cause);

/// One number, or a vector where the configuration has `dimensions`.
using NodeValue = std::vector<double>;
/// Finite numbers, with commas or else blanks between them, and perhaps in brackets. Empty for anything else.
NodeValue parse_coordinates(std::string_view text);

/// What can become of a packet: each `protocol::Reception`, and then a wrong tag.
inline constexpr std::array reception_names{"accepted",    "malformed",  "other_run", "stranger", "old_round",
                                            "early_round", "not_finite", "duplicate", "forged"};
using PacketCounts = std::array<std::uint64_t, reception_names.size()>;

struct NodeOptions {
  /// These two replace the configuration's.
  std::optional<std::uint64_t> start_us;
  std::optional<double> epsilon;
  /// An older reading is not used.
  std::optional<double> max_age_seconds;
};

/// What came from one sender in a period.
struct SenderRecord {
  std::string name;
  /// The share of the slots whose packet came, in time or not; and how many of those came after their slot.
  double delivery = 0;
  std::uint32_t late = 0;
  /// Of its final value from the node's own. Nothing if either had none.
  std::optional<double> distance{};
  /// It sent a value outside the range that the deployment is for.
  bool out_of_range = false;
};

struct NodeResult {
  /// From 1. A single run is period 1.
  std::uint64_t period = 0;
  /// Its coordinates. Empty if the node had no reading, and never heard enough senders.
  NodeValue value;
  /// The (f+1)-th largest distance to the values received last; a silent link is infinitely far.
  double local_spread = std::numeric_limits<double>::infinity();
  /// Whether the local spread is below epsilon. Nothing if it is finite and the configuration has no epsilon.
  std::optional<bool> settled = false;
  std::vector<std::string> silent;
  ReadingState reading = ReadingState::missing;
  /// The reading that the node started from, and its age then.
  NodeValue input;
  std::optional<double> input_age_seconds;
  /// The input lies outside the range that the rounds were planned for.
  bool out_of_range = false;
  /// Any two honest nodes that are confirmed in one period are within epsilon, whatever was lost. Nothing if
  /// the deployment does not confirm.
  std::optional<bool> confirmed{};
  /// The senders that the local spread leaves out, as dead or missed.
  std::vector<std::string> excused{};
  /// Why it has not settled.
  protocol::Cause cause = protocol::Cause::unheard;
  std::vector<SenderRecord> senders{};
};

struct SenderStatus {
  std::string name;
  /// When its last good packet came.
  std::optional<std::uint64_t> heard_us;
  /// How far its clock is ahead of this node's, less the packet's delay.
  std::optional<double> clock_offset_ms;
  /// Empty, or a cause such as "wrong key".
  std::string problem;
  /// As in the last result, if that has this sender.
  std::optional<SenderRecord> last{};
};

struct NodeStatus {
  std::string name;
  std::uint64_t time_us = 0;
  /// The one under way, or else the next.
  std::uint64_t period = 0;
  /// 0 while the node waits for that period.
  std::uint32_t round = 0;
  /// The value now, or else the last result's.
  NodeValue value;
  std::optional<NodeResult> last_result;
  std::vector<SenderStatus> senders;
  /// Until the node next plays a slot, by its own clock; 0 while it does.
  double wait_seconds = 0;
  /// Empty, or "clock stepped back" if the node sits out slots that its clock has shown before.
  std::string problem{};
};

struct OutgoingPacket {
  std::string receiver;
  /// The receiver's "host:port" in the configuration.
  std::string address;
  std::vector<std::uint8_t> bytes;
};

struct NodeOutput {
  /// To be sent now.
  std::vector<OutgoingPacket> packets;
  std::vector<NodeResult> results;
  /// For the program's log: a sender's trouble, a reading out of range, and the like.
  std::vector<std::string> notes;

  /// For a radio. With `deploy --broadcast`, several of the packets are the same frame, which is here once.
  std::vector<std::vector<std::uint8_t>> frames() const;
};

/// Not for use from several threads at once.
class Node {
 public:
  /// From the text of a file that `iabc deploy` wrote. Throws InputError.
  explicit Node(std::string configuration, const NodeOptions& options = {});
  static Node load(const std::string& path, const NodeOptions& options = {});
  Node(Node&&) noexcept;
  Node& operator=(Node&&) noexcept;
  ~Node();

  const std::string& name() const;
  /// The coordinates of its value; 1 for a single number.
  std::size_t dimensions() const;

  /// Takes up this node's file from an update of its deployment, from the next period on. Throws InputError
  /// for any other, and then keeps the one that it has.
  void reload(std::string configuration);
  void reload_from(const std::string& path);

  /// Each period starts from the latest reading.
  void set_reading(double value, std::uint64_t now_us) { set_reading(std::span(&value, 1), now_us); }
  void set_reading(std::span<const double> coordinates, std::uint64_t now_us);
  /// Takes any bytes. True if they were a packet that counts.
  bool receive(std::span<const std::uint8_t> packet, std::uint64_t now_us);
  /// Does what is due. Call it at `due_us`, after passing in the packets that have come; more often does no
  /// harm. The first call of this or `receive` throws InputError if a single run is already over.
  NodeOutput advance(std::uint64_t now_us);
  /// 0 before the first call of `advance`.
  std::uint64_t due_us() const;
  /// Only a single run ever finishes.
  bool finished() const;
  NodeStatus status(std::uint64_t now_us) const;

 private:
  struct State;
  explicit Node(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace iabc
