// What answers about a sequence that repeats have in common.
#pragma once

#include "iabc/repeating.hpp"
#include "show/present/json_parts.hpp"

namespace iabc::present {

/// A line on what the nodes do.
std::string nodes_text(Rule rule, std::uint32_t memory);
void add_repetition(Json& answer, Rule rule, std::uint32_t memory);

}  // namespace iabc::present
