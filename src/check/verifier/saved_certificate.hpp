// `verify`, for a certificate.
#pragma once

#include "iabc/repeating.hpp"
#include "iabc/verify.hpp"

namespace iabc {

/// Only a regular file can be looked at twice.
bool is_certificate(const std::string& path);

/// `snapshots` is null for a network that stands still, and otherwise `network` has their nodes.
Verification verify_certificate(const Network& network, const Snapshots* snapshots, const std::string& path,
                                const VerifyOptions& options, Repetition repetition);

}  // namespace iabc
