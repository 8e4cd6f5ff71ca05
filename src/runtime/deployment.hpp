#pragma once

#include "iabc/network.hpp"
#include "runtime/configuration.hpp"

namespace iabc::runtime {

struct DeploymentPlan {
  std::uint32_t faults = 0;
  Rule rule = Rule::trimmed;
  Timetable timetable;
  bool keyed = true;
  /// By node.
  std::vector<Address> addresses;
  std::optional<double> epsilon{};
  std::optional<std::array<double, 2>> range{};
  std::size_t dimensions = 1;
};

/// One configuration for each node, with a fresh deployment id and a fresh key for each link.
std::vector<Configuration> configure(const Network& network, const DeploymentPlan& plan);

/// The folder appears whole or not at all, and only its owner can read it. Returns the file names.
std::vector<std::string> write_deployment(const std::vector<Configuration>& configurations,
                                          const std::string& folder);
/// Throws unless the folder is absent or empty, since it may hold keys that are in use.
void require_unused_folder(const std::string& folder);

/// From a table of name and address, or on loopback if there is no path. A node with no port of its own
/// gets `base_port` plus its number.
std::vector<Address> assign_addresses(const Network& network, const std::string& hosts_path,
                                      std::uint32_t base_port);

}  // namespace iabc::runtime
