// What is left of a network without some of its nodes.
#pragma once

#include "iabc/network.hpp"

namespace iabc {

/// In rising order.
std::vector<NodeId> survivors_of(const Network& network, std::span<const NodeId> lost);
/// The survivors, numbered by their places. Those that are `silenced` only listen.
Network remainder_of(const Network& network, std::span<const NodeId> survivors,
                     std::span<const NodeId> silenced = {});

}  // namespace iabc
