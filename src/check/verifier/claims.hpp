// iabc's questions and networks, in the terms of the checker of certificates.
#pragma once

#include "check/certificate/checker.hpp"
#include "iabc/repeating.hpp"

namespace iabc {

/// Of an inquiry that asks for a verdict. `rule` is for windows that repeat.
certificate::Claim claim_of(const Inquiry& inquiry, std::optional<Rule> rule = std::nullopt);
Inquiry inquiry_of(const certificate::Claim& claim);
certificate::Windows links_of_windows(std::span<const Network> windows);
/// "tolerates 2 faulty links per round", "is not 3-robust".
std::string property_phrase(const Inquiry& inquiry, bool has_it = true);

}  // namespace iabc
