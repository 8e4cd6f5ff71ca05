// Words for the levels of a timeline.
#pragma once

#include "iabc/timeline.hpp"

namespace iabc::present {

/// Such as "2" or "holds", for an axis or a list.
std::string level_name(const Timeline& timeline, std::int64_t level);
/// Such as "Faulty links tolerated".
std::string level_title(const Inquiry& inquiry);

}  // namespace iabc::present
