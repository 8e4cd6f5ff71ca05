// The links of each family, for parameters that have been validated. Sparse ones take linear time.
#pragma once

#include "core/support/random.hpp"
#include "iabc/network.hpp"

namespace iabc::families {

/// Each pair once, with the lower node first.
std::vector<Link> complete(NodeId nodes);
std::vector<Link> circulant(NodeId nodes, const std::vector<std::uint64_t>& offsets);
std::vector<Link> hypercube(unsigned dimension);
/// A grid with so many nodes in a row, whose opposite sides are joined.
std::vector<Link> torus(NodeId nodes, NodeId row);
/// Two cliques of `end` nodes, and a path through the others from one to the other.
std::vector<Link> barbell(NodeId nodes, NodeId end);
std::vector<Link> independent_links(NodeId nodes, double probability, Direction direction, Random& random);
/// Each node from `first` on hears `degree` others: any, or only earlier ones.
void add_senders(std::vector<Link>& links, NodeId first, NodeId nodes, NodeId degree, bool only_earlier,
                 Random& random);
std::vector<Link> regular(NodeId nodes, NodeId degree, Random& random);
/// Each node hears the `degree` nearest. The positions are spread evenly over the unit square.
std::vector<Link> nearest(std::span<const Position> positions, NodeId degree);
/// Watts and Strogatz: a ring with `reach` neighbours on each side, whose far ends move with this
/// probability.
std::vector<Link> small_world(NodeId nodes, NodeId reach, double probability, Random& random);
/// Barabasi and Albert, from a clique of `degree` + 1: each later node hears `degree` earlier ones, chosen by
/// their links.
std::vector<Link> preferential(NodeId nodes, NodeId degree, Random& random);
/// Lee and Panagou: the fewest edges for the greatest r, which is half the nodes rounded up.
std::vector<Link> sparsest_robust(NodeId nodes, Random& random);

}  // namespace iabc::families
