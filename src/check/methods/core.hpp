// A proof for networks that grow out of a clique. A node that hears more than threshold + budget nodes of
// some set cannot be the first member of a side, counting from that set. So if such nodes, added one by one,
// reach the whole network, both sides have members in the set; and a large enough clique has no two sides.
#pragma once

#include "check/methods/question.hpp"

namespace iabc::solver {

/// Tries a clique around the node with this rank by number of receivers. False proves nothing.
/// Here and below, `core` gets the clique of a proof, unless it is null.
bool grows_from_clique(const Graph& graph, const Question& question, NodeId rank,
                       std::vector<NodeId>* core = nullptr);

enum class Reached { all, stuck, still_going };
/// Asks less of the network, with `Reach`, and tries one clique after another. The effort is in link visits.
Reached reach_from_cliques(const Graph& graph, const Question& question, std::int64_t effort,
                           std::vector<NodeId>* core = nullptr);

/// A clique of this size cannot be split.
std::size_t unsplittable_clique(const Question& question);

}  // namespace iabc::solver
