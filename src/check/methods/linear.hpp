// Failures that one pass over the links reveals.
#pragma once

#include <optional>

#include "check/methods/question.hpp"

namespace iabc::solver {

/// Two source components never hear each other. With no threshold and no budget, nothing else fails.
std::optional<Solution> split_source_components(const Network& network);

/// By in-degree, the lower first. The network needs two nodes or more.
std::pair<NodeId, NodeId> two_weakest_nodes(const Network& network);

/// Whether two sides and a centre need no relief.
bool splits_at_threshold(const Network& network, const Solution& solution, int threshold);

/// A node with few enough senders is a side of its own, and the others can ignore it. Trust rules that out
/// for the trusted nodes and their listeners.
std::optional<Solution> isolate_weakest_node(const Network& network, const Question& question,
                                             const Trust& trust = {});

}  // namespace iabc::solver
