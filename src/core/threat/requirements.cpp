#include "core/threat/requirements.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/network/refusal.hpp"
#include "core/support/words.hpp"
#include "iabc/options.hpp"

namespace iabc {

void require_survivors(const Network& network, std::uint32_t lose) {
  if (lose > 0 && network.node_count() < std::uint64_t{lose} + 2)
    refuse(network, fmt::format("losing {} of {} leaves fewer than two to agree; lower {}",
                                grouped_digits(lose), counted(network.node_count(), "node"), option::lose()));
}

std::vector<NodeId> checked_leaders(const Network& network, std::vector<NodeId> leaders) {
  std::ranges::sort(leaders);
  leaders.erase(std::unique(leaders.begin(), leaders.end()), leaders.end());
  if (leaders.empty()) refuse(network, "at least one node must be a leader");
  if (leaders.back() >= network.node_count()) refuse(network, "a leader is not a node of the network");
  if (leaders.size() == network.node_count()) refuse(network, "every node is a leader, so none can follow");
  return leaders;
}

}  // namespace iabc
