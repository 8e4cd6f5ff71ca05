/// @file
/// A real process for each node, on loopback, with every packet passing through a relay.
#pragma once

#include "iabc/node.hpp"
#include "iabc/simulate.hpp"

namespace iabc {

inline constexpr std::size_t max_cluster_nodes = 250;

/// What the relay does to packets by chance, on top of the adversary.
struct Weather {
  double delay_ms = 0;
  double loss = 0;
  double duplication = 0;
  /// The share of packets held back for up to a third of a slot.
  double reordering = 0;
};

struct ClusterOptions {
  /// The path of the program iabc or iabc-node.
  std::string program;
  /// Default: enough for the number of links.
  std::optional<double> slot_ms;
  bool keyed = false;
  Weather weather;
  std::function<void(const std::string&)> on_progress;
};

struct ClusterResult {
  /// Its faults are those that the nodes experienced, lateness included.
  RunResult run;
  PacketCounts packets{};
  double slot_ms = 0;
};

ClusterResult run_cluster(const Network& network, const RunOptions& run, const ClusterOptions& options);

}  // namespace iabc
