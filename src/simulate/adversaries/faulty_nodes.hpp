// Which nodes a built-in attack corrupts for the whole run.
#pragma once

#include "simulate/adversaries/roster.hpp"

namespace iabc::simulation {

/// Goes through the nodes, and takes each that leaves no node with more than `most` senders among those
/// taken. Fewer than half of all nodes are taken.
std::vector<NodeId> locally_few(const Network& receivers, std::span<const NodeId> nodes, std::uint32_t most);

/// Those of the options, or else the attack's choice; sorted. `receivers` is the network reversed, and null
/// in the link models.
std::vector<NodeId> faulty_nodes_of(const Network* receivers, const Roster& roster,
                                    const RunOptions& options);

}  // namespace iabc::simulation
