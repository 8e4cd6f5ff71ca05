// Why a verdict is true, in words for a newcomer.
#pragma once

#include "iabc/condition.hpp"

namespace iabc::present {

/// Whole sentences on why neither of the witness's groups can move.
std::string split_reason(const Network& network, const Witness& witness, const Threat& threat);

}  // namespace iabc::present
