#pragma once

#include <functional>
#include <span>

#include "iabc/network.hpp"

namespace iabc {

/// Gets the members in no order, and whether they hear no other node. Returns whether to go on.
using ComponentVisitor = std::function<bool(std::span<const NodeId> members, bool is_source)>;

/// Unlike `components`, it keeps none of them, of which there may be millions.
void for_each_strong_component(const Network& network, const ComponentVisitor& visit_component);

}  // namespace iabc
