// What a question found over the snapshots of a moving network.
#pragma once

#include "iabc/timeline.hpp"

namespace iabc::present {

std::string text(const Snapshots& snapshots);
/// `nodes` is any network with the snapshots' nodes and assumptions.
std::string text(const Network& nodes, const Timeline& timeline);
std::string json(const Network& nodes, const Timeline& timeline);
std::string text(const Network& snapshot, const Finding& finding);
std::string json(const Network& snapshot, const Finding& finding);

/// Such as "2" or "holds", for an axis or a list.
std::string level_name(const Inquiry& inquiry, std::int64_t level);
/// Such as "Faulty links tolerated".
std::string level_title(const Inquiry& inquiry);

}  // namespace iabc::present
