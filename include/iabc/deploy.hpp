/// @file
/// A configuration for each real node. docs/deploying.md has the rules.
#pragma once

#include "iabc/analysis.hpp"
#include "iabc/start_time.hpp"

namespace iabc {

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
  /// Even if the network is not proved to tolerate the faults.
  bool force = false;
  /// For finding the nodes whose loss would end the guarantee, and the rounds after a loss; 0 for no limit.
  double seconds_for_losses = 5;
  SearchOptions search;

  /// For a time limit that the user chose: lets every step of the search have all of it.
  void use_all_time() {
    question.use_all_time();
    seconds_for_losses = search.time_limit_seconds;
  }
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

  bool rounds_proved() const { return advice.proved && rounds >= *advice.proved; }
};

/// The folder must be absent or empty. It appears whole or not at all, and only its owner can read it.
Deployment deploy(const Network& network, const std::string& folder, const DeployOptions& options);

}  // namespace iabc
