// The lists of a report.
#pragma once

#include "show/report/story.hpp"

namespace iabc::report {

/// With their lengths, where the nodes have positions.
Table link_table(const Network& network, const std::vector<Link>& links, std::string name, std::string title);
/// The nodes that are short of links, the members of the groups, and the faulty links; whichever there are.
std::vector<Table> witness_tables(const Findings& found, const Witness& witness, std::uint32_t faults);
Table loss_table(const Network& network, const SingleLosses& losses);
Table outage_table(const Timeline& timeline);

}  // namespace iabc::report
