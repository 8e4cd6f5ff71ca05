#pragma once

#include "deploy/runtime/configuration.hpp"
#include "iabc/network.hpp"

namespace iabc::runtime {

/// By node, for an update; empty for a new deployment.
struct KnownHosts {
  /// None for a new node.
  std::vector<std::vector<Address>> addresses;
  /// In place of the nodes' places in the network.
  std::vector<std::uint32_t> numbers;
};

/// By node, from a table of name and address, or on loopback if there is no path. A node with no port of its
/// own gets `base_port` plus its number. With parallel links, a node may have several hosts, on one port.
/// Nodes `may_share` an address if it is a bridge to their radio.
std::vector<std::vector<Address>> assign_addresses(const Network& network, const std::string& hosts_path,
                                                   std::uint32_t base_port, const KnownHosts& known = {},
                                                   bool may_share = false);

}  // namespace iabc::runtime
