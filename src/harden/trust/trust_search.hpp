// Each witness demands trust in one of its faulty nodes, or in one that a member hears from outside. The
// cheapest choice that meets the demands so far either passes, and is optimal, or yields more of them.
#pragma once

#include "iabc/trust.hpp"

namespace iabc::hardening {

using TrustJudge = std::function<CheckResult(const Threat& threat, const SearchOptions& options)>;

/// `links` has every link that a node ever hears.
TrustResult search_for_trust(const Network& links, const Threat& threat, const TrustJudge& judge,
                             const TrustOptions& options);

}  // namespace iabc::hardening
