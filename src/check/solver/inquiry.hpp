#pragma once

#include "iabc/inquiry.hpp"

namespace iabc::solver {

class Explorer;

/// `explorer`, if not null, searches in place of this process's threads, on the links that count in the
/// model.
Finding ask_through(Explorer* explorer, const Network& network, const Inquiry& inquiry,
                    const SearchOptions& options);

}  // namespace iabc::solver
