#pragma once

#include "iabc/timeline.hpp"

namespace iabc::solver {

class Explorer;

/// `explorer`, if not null, searches in place of this process's threads, on the links that count in the
/// model.
Finding ask(const Network& network, const Inquiry& inquiry, const SearchOptions& options,
            Explorer* explorer = nullptr);
/// For an inquiry that asks for a verdict.
std::string inquiry_dimacs(const Network& network, const Inquiry& inquiry);

}  // namespace iabc::solver
