#include "show/present/reasons.hpp"

#include <fmt/format.h>

#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"

namespace iabc::present {

std::string split_reason(const Network& network, const Witness& witness, const Threat& threat) {
  const Model model = threat.condition();
  const std::string misses = witness.missed_links.empty() ? "" : "The members go without the missed links. ";
  if (threat.faults() == 0)
    return fmt::format(
        "{}Neither group {}hears any {}node outside itself, so neither can learn the other's values.", misses,
        misses.empty() ? "" : "then ", witness.lost_nodes.empty() ? "" : "live ");
  const bool no_faults = witness.faulty_links.empty() && witness.faulty_nodes.empty();
  const char* const apart = no_faults                 ? "Even with no fault, no member hears"
                            : broadcasts(model)       ? "No honest member hears"
                            : has_faulty_nodes(model) ? "Apart from the faulty nodes, no member hears"
                                                      : "Apart from the faulty links, no member hears";
  const char* const lies = no_faults ? "" : ", and the faults feed each group values beyond its own";
  return fmt::format(
      "{}{} more than {} outside its group, and a node must ignore that many as possible lies.{} So if one "
      "group "
      "starts low and the other high{}, neither ever moves.",
      misses, apart,
      counted(threat.faults(), links_that_count(network, model).has_parallel_links()
                                   ? "link"
                                   : (witness.lost_nodes.empty() ? "node" : "live node")) +
          (links_that_count(network, model).has_parallel_links() ? " from" : ""),
      threat.trusted().empty() ? "" : " None of those is trusted.", lies);
}

}  // namespace iabc::present
