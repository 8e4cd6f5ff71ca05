#pragma once

#include "iabc/error.hpp"
#include "iabc/network.hpp"

namespace iabc {

/// Throws an InputError about the network as a whole, with its file and line if it has them.
[[noreturn]] inline void refuse(const Network& network, const std::string& cause) {
  const Origin& origin = network.origin();
  throw origin.file.empty() ? InputError(cause) : InputError(origin.file, origin.line, cause);
}

inline void require_two_nodes(const Network& network) {
  if (network.node_count() == 0) refuse(network, "the network has no nodes");
  if (network.node_count() == 1) refuse(network, "the network has one node, and it takes two to disagree");
}

}  // namespace iabc
