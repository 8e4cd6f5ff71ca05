// Proofs in which one side is enough, because it avoids some nodes.
#pragma once

#include "check/certify/audit.hpp"
#include "check/methods/question.hpp"

namespace iabc::solver {

/// Each of these writes the whole proof of a question that is known to hold. False if time ran out.
bool prove_from_core(const Graph& graph, const Question& question, std::span<const NodeId> core, Audit& audit,
                     const Deadline& deadline);
/// One node reaches all the others: over any links, or if there is trust, over the trusted ones.
bool prove_from_source(const Graph& graph, const Question& question, bool by_trust, Audit& audit,
                       const Deadline& deadline);

/// For strong r-robustness that holds. Whether it was certified in time.
bool certify_leaders(const Network& network, const std::vector<NodeId>& leaders, std::uint32_t r,
                     const SearchOptions& options);

}  // namespace iabc::solver
