// Looks for one split that holds in every window. A window that passes alone settles it, and so does a split
// of all the links together. Otherwise CaDiCaL proposes splits, and gets the windows in which they fail.
#pragma once

#include "check/turns/proofs.hpp"
#include "check/verifier/windows.hpp"

namespace iabc::solver {

/// The windows have the links that count in the threat's model.
CheckResult check_windows(const Windows& windows, const Threat& threat, Rule rule,
                          const SearchOptions& options);

/// A node with fewer senders in a window is not moved there.
std::uint64_t least_senders_to_move(const Threat& threat, Rule rule);

}  // namespace iabc::solver
