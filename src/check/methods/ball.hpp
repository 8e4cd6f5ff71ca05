#pragma once

#include "check/methods/question.hpp"
#include "core/support/deadline.hpp"
#include "core/support/random.hpp"

namespace iabc::solver {

/// Up to `size` nodes that hang together, in the order of growth; fewer if the deadline passes. Adds its link
/// visits to `work`.
std::vector<NodeId> grow_ball(const Graph& graph, NodeId seed, std::size_t size, Random& random,
                              std::uint64_t& work, const Deadline& deadline);

}  // namespace iabc::solver
