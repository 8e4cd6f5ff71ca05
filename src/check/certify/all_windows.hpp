// A proof that no split lasts through all of some windows. The checker cannot follow CaDiCaL, so this is a
// plain search, in which each window in turn narrows the roles.
#pragma once

#include "check/certify/audit.hpp"
#include "check/methods/question.hpp"

namespace iabc::solver {

/// `used` are places in `windows`. A node with fewer than `least_to_move` senders in one has no limit there.
/// False if it found no proof in time.
bool prove_from_windows(std::span<const Network> windows, std::span<const std::size_t> used,
                        const Threat& threat, std::uint64_t least_to_move, Audit& audit,
                        const Deadline& deadline);

}  // namespace iabc::solver
