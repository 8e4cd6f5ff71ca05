#pragma once

#include "check/methods/question.hpp"
#include "core/support/random.hpp"

namespace iabc::solver {

/// Up to `size` nodes that hang together, in the order of growth. Adds its link visits to `work`.
std::vector<NodeId> grow_ball(const Graph& graph, NodeId seed, std::size_t size, Random& random,
                              std::uint64_t& work);

}  // namespace iabc::solver
