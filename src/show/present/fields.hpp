// The fields of whole answers, for an answer that holds one or adds to it.
#pragma once

#include "iabc/repeating.hpp"
#include "iabc/timeline.hpp"
#include "show/present/json_parts.hpp"

namespace iabc::present {

Json fields_of(const Network& network, const Finding& finding);
Json fields_of(const Network& nodes, const Timeline& timeline);
Json fields_of(const Network& nodes, const RepeatingResult& result);

}  // namespace iabc::present
