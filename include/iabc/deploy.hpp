/// @file
/// A configuration for each real node. docs/deploying.md has the rules.
#pragma once

#include "iabc/analysis.hpp"
#include "iabc/protocol/period.hpp"
#include "iabc/start_time.hpp"

namespace iabc {

/// For changing a deployment while it runs. docs/updating.md has the rules.
struct UpdateOptions {
  /// The folder whose files the nodes have now. Empty for a new deployment.
  std::string from{};
  bool rotate_keys = false;
  /// Their links get new keys, with no overlap. They need not be in the network any more.
  std::vector<std::string> revoke{};
  /// For so long from now, old keys and links still count. Default: a day.
  std::optional<double> overlap_seconds{};
  /// A folder from iabc 0.2 does not say which model it was checked in. Clear this once `question` has it.
  bool lacks_model = false;
};

/// docs/radios.md has the rules.
struct RadioOptions {
  /// One frame for all of a node's receivers, in place of a packet for each. It needs keys.
  bool broadcast = false;
  /// A longer frame is split. Default: 1,232 bytes.
  std::optional<std::uint32_t> frame_limit{};
  /// In bits a second. With it, a slot that is too short for its frames is refused.
  std::optional<double> bit_rate{};
  /// The bytes that the radio adds to each frame. The default is for 802.15.4 with short addresses.
  std::uint32_t frame_overhead = 17;
  /// Also write each configuration as a header for iabc/iabc.h. It implies `broadcast`.
  bool firmware = false;

  bool sends_frames() const { return broadcast || firmware; }
};

struct DeployOptions {
  /// The faults, epsilon, the range of the inputs, and the slot.
  RoundsQuestion question;
  /// Default: what `rounds_needed` suggests, and then a check round.
  std::optional<std::uint32_t> rounds;
  /// Agree afresh in every period of this length. Default: a single run.
  std::optional<double> every_seconds;
  std::uint32_t dimensions = 1;
  StartTime start{"+10"};
  /// A table of name and address. Default: all on loopback.
  std::string hosts_path;
  /// A node with no port of its own gets this plus its number.
  std::uint32_t base_port = 17400;
  bool keyed = true;
  /// Even if the network is not proved to tolerate the faults, or the slot is too short for the bit rate.
  bool force = false;
  /// For finding the nodes whose loss would end the guarantee, and the rounds after a loss; 0 for no limit.
  double seconds_for_losses = 5;
  SearchOptions search;
  /// Plan for links that lose packets by chance, and deliver the others up to `question.lag` slots late, or
  /// `least_lag`. It needs keys. Default: links that lose nothing.
  std::optional<Loss> loss{};
  std::optional<double> burst{};
  std::uint32_t least_lag = 3;
  /// The share of periods in which all nodes should settle, and be confirmed; default 0.99.
  std::optional<double> availability{};
  /// See `protocol::Schedule`. Default: what the loss calls for.
  std::optional<std::uint32_t> memory{};
  std::optional<std::uint32_t> check_slots{};
  /// See `NodeResult::confirmed`. It needs keys.
  bool confirm = false;
  /// A node takes a reading outside the range for none, and so follows its senders.
  bool follow_out_of_range = false;
  /// Start from `options_to_update`. What the nodes must share cannot change.
  UpdateOptions update{};
  RadioOptions radio{};

  /// For a time limit that the user chose: lets every step of the search have all of it.
  void use_all_time() {
    question.use_all_time();
    seconds_for_losses = search.time_limit_seconds;
  }
};

/// Estimates of the share of periods in which all honest nodes that live settle. They are for the slowest
/// inputs, liars and dead nodes that a search found.
struct Forecast {
  double settled = 0;
  /// And are confirmed, if the deployment confirms.
  std::optional<double> confirmed{};
  /// With no liar, dead node or delay, and inputs at random. Only where `settled` is below 0.99.
  std::optional<double> settled_without_faults{};
};

/// What an update changes.
struct Rollout {
  /// The nodes that need their new file, and those of them that are new.
  std::vector<NodeId> changed;
  std::vector<NodeId> added;
  std::vector<std::string> removed;
  std::vector<std::string> revoked;
  bool rotates_keys = false;
  std::uint64_t overlap_ends_us = 0;
  /// Whether the nodes and links that both networks have withstand the threat.
  Verdict verdict = Verdict::undecided;
};

/// How long frames take on the air, with no pause between them.
struct Airtime {
  /// A neighbourhood is a node and its senders. This node's sends the longest, for so long in a slot.
  NodeId busiest = 0;
  double seconds = 0;
  /// The most that one node sends in a slot.
  double seconds_of_one_node = 0;
};

/// What all nodes send in one slot. A packet counts as a frame. While old keys count, it is up to twice that.
struct Budget {
  std::uint64_t frames = 0;
  std::uint64_t bytes = 0;
  std::uint32_t longest_frame = 0;
  bool has_old_keys = false;
  /// Only with a bit rate.
  std::optional<Airtime> airtime{};
};

struct Deployment {
  RoundsQuestion question;
  RoundsResult advice;
  std::string folder{};
  /// By node, within the folder. Empty if nothing was written, for lack of a proof or since it was cancelled.
  std::vector<std::string> files{};
  std::uint32_t rounds = 0;
  bool check_round = false;
  std::uint64_t start_us = 0;
  std::uint64_t slot_us = 0;
  /// 0 for a single run.
  std::uint64_t every_us = 0;
  std::size_t dimensions = 1;
  bool keyed = true;
  /// Empty if there is no guarantee to lose.
  std::optional<SingleLosses> losses{};
  /// `losses` is about agreement, and says nothing of rounds. So many are proved for runs with any one node
  /// dead.
  std::optional<std::uint64_t> rounds_after_a_loss{};
  protocol::Schedule schedule{};
  /// The model that was checked. With loss or confirmation, `node` takes the place of `malicious`.
  Model checked_model = Model::link;
  /// As in the options. With loss, `advice` has only its check, and no count is proved.
  std::optional<Loss> loss{};
  std::optional<double> burst{};
  double wanted_availability = 0;
  bool follows_out_of_range = false;
  /// Only with loss, and for a network that passes.
  std::optional<Forecast> forecast{};
  /// The network passes, but no trial period with this loss ended in time, so nothing was written.
  bool is_unplanned = false;
  std::optional<Rollout> rollout{};
  RadioOptions radio{};
  Budget budget{};
  /// With `radio.firmware`: by node, within the folder.
  std::vector<std::string> headers{};

  bool rounds_proved() const { return advice.proved && rounds >= *advice.proved; }
};

/// The options of the deployment in this folder, set up for an update of it. Throws InputError.
DeployOptions options_to_update(const std::string& folder);

/// The folder must be absent or empty. It appears whole or not at all, and only its owner can read it.
Deployment deploy(const Network& network, const std::string& folder, const DeployOptions& options);

}  // namespace iabc
