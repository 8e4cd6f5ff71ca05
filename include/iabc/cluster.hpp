/// @file
/// A real process for each node, on loopback, with every packet passing through a relay.
#pragma once

#include "iabc/node.hpp"
#include "iabc/simulate.hpp"

namespace iabc {

inline constexpr std::size_t max_cluster_nodes = 250;

/// What the relay does to packets by chance, on top of the adversary and of the run's loss and lag.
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
  /// With either, the nodes go on to compare their final values; see `protocol::Schedule`. Unless the run
  /// fixes its rounds, simulations of it choose them.
  std::optional<std::uint32_t> check_slots{};
  bool confirm = false;
};

struct ClusterResult {
  /// Its faults are those that the nodes experienced, lateness included.
  RunResult run;
  PacketCounts packets{};
  double slot_ms = 0;
  /// With check slots: how many, and the result of each honest node that lived to the end.
  std::uint32_t check_slots = 0;
  std::vector<std::pair<NodeId, NodeResult>> checks{};
};

/// The nodes use a value for as many rounds as the run's lag and memory together.
ClusterResult run_cluster(const Network& network, const RunOptions& run, const ClusterOptions& options);

}  // namespace iabc
