// The links of each family, for parameters that have been validated. Sparse ones take linear time.
#pragma once

#include "iabc/network.hpp"
#include "support/random.hpp"

namespace iabc::families {

/// Each pair once, with the lower node first.
std::vector<Link> complete(NodeId nodes);
std::vector<Link> circulant(NodeId nodes, const std::vector<std::uint64_t>& offsets);
std::vector<Link> hypercube(unsigned dimension);
std::vector<Link> independent_links(NodeId nodes, double probability, Direction direction, Random& random);
/// Each node from `first` on hears `degree` others: any, or only earlier ones.
void add_senders(std::vector<Link>& links, NodeId first, NodeId nodes, NodeId degree, bool only_earlier,
                 Random& random);
std::vector<Link> regular(NodeId nodes, NodeId degree, Random& random);

}  // namespace iabc::families
