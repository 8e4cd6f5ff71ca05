#pragma once

#include "core/support/watch.hpp"
#include "deploy/runtime/configuration.hpp"
#include "iabc/network.hpp"

namespace iabc::runtime {

struct DeploymentPlan {
  std::uint32_t faults = 0;
  Rule rule = Rule::trimmed;
  Timetable timetable;
  bool keyed = true;
  /// By node. Parallel links into a node use its addresses in turn.
  std::vector<std::vector<Address>> addresses;
  std::optional<double> epsilon{};
  std::optional<std::array<double, 2>> range{};
  std::size_t dimensions = 1;
  Allowances allowances{};
  std::uint32_t frame_limit = 0;
};

/// The ids in a link's packets. A node has one for each of the most parallel links, and listens under its
/// first.
inline Link wire_ids(const Network& network, Link link, std::uint32_t number = 1) {
  return {link.from * network.most_parallel() + number - 1, link.to * network.most_parallel()};
}

/// One configuration for each node, with a fresh deployment id and a fresh key for each link.
std::vector<Configuration> configure(const Network& network, const DeploymentPlan& plan,
                                     Watch watch = Watch());

/// The nodes' names if all of them are safe on any file system, and otherwise their ids. Those of `kept` that
/// are not empty stay.
std::vector<std::string> file_names(const std::vector<Configuration>& configurations,
                                    std::vector<std::string> kept = {});

/// The folder appears whole or not at all, and only its owner can read it.
void write_folder(const std::string& folder, const std::vector<std::string>& names,
                  const std::function<std::string(std::size_t index)>& text_of, Watch watch = Watch());

/// Throws unless the folder is absent or empty, since it may hold keys that are in use.
void require_unused_folder(const std::string& folder);

}  // namespace iabc::runtime
