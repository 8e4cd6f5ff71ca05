#include <algorithm>

#include "core/network/remainder.hpp"
#include "core/threat/trust.hpp"
#include "iabc/check.hpp"
#include "iabc/error.hpp"

namespace iabc {

CheckResult check_without_under(const Network& network, const std::vector<NodeId>& dead, const Threat& threat,
                                const SearchOptions& options) {
  if (std::ranges::any_of(dead, [&](NodeId node) { return node >= network.node_count(); }))
    throw InputError("a node that dies is not in the network");
  const std::vector<NodeId> survivors = survivors_of(network, dead);
  if (survivors.empty()) throw InputError("at least one honest node must stay alive");
  threat.losing(0).require_fit(network);
  CheckResult result =
      check_under(remainder_of(network, survivors),
                  threat.losing(0).trusting(Trust(threat.trusted()).places_in(survivors)), options);
  result.trusted = threat.trusted();
  if (!result.witness) return result;
  Witness& witness = *result.witness;
  for (std::vector<NodeId>* nodes : {&witness.left, &witness.right, &witness.faulty_nodes}) {
    for (NodeId& node : *nodes) node = survivors[node];
  }
  for (std::vector<Link>* links : {&witness.faulty_links, &witness.missed_links}) {
    for (Link& link : *links) link = {survivors[link.from], survivors[link.to]};
  }
  witness.lost_nodes = survivors_of(network, survivors);
  return result;
}

}  // namespace iabc
