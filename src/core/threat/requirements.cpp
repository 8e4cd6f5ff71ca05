#include "core/threat/requirements.hpp"

#include <algorithm>

#include "core/network/refusal.hpp"

namespace iabc {

std::vector<NodeId> checked_leaders(const Network& network, std::vector<NodeId> leaders) {
  std::ranges::sort(leaders);
  leaders.erase(std::unique(leaders.begin(), leaders.end()), leaders.end());
  if (leaders.empty()) refuse(network, "at least one node must be a leader");
  if (leaders.back() >= network.node_count()) refuse(network, "a leader is not a node of the network");
  if (leaders.size() == network.node_count()) refuse(network, "every node is a leader, so none can follow");
  return leaders;
}

}  // namespace iabc
