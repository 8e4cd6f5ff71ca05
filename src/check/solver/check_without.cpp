#include <algorithm>

#include "core/network/remainder.hpp"
#include "iabc/check.hpp"
#include "iabc/error.hpp"

namespace iabc {

CheckResult check_without(const Network& network, const std::vector<NodeId>& dead, std::uint32_t faults,
                          Model model, const SearchOptions& options) {
  if (std::ranges::any_of(dead, [&](NodeId node) { return node >= network.node_count(); }))
    throw InputError("a node that dies is not in the network");
  const std::vector<NodeId> survivors = survivors_of(network, dead);
  if (survivors.empty()) throw InputError("at least one honest node must stay alive");
  CheckResult result = check(remainder_of(network, survivors), faults, model, options);
  if (!result.witness) return result;
  Witness& witness = *result.witness;
  for (std::vector<NodeId>* nodes : {&witness.left, &witness.right, &witness.faulty_nodes}) {
    for (NodeId& node : *nodes) node = survivors[node];
  }
  for (Link& link : witness.faulty_links) link = {survivors[link.from], survivors[link.to]};
  witness.lost_nodes = survivors_of(network, survivors);
  return result;
}

}  // namespace iabc
