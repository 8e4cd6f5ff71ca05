#include "simulate/rules/rule.hpp"

#include <array>

#include "iabc/simulate.hpp"

namespace iabc {
namespace simulation {

// The kernels and protocol/rule.hpp are all that these three need.
const RuleEntry rules::trimmed{trimming_of(Rule::trimmed)};
const RuleEntry rules::wmsr{trimming_of(Rule::wmsr)};
const RuleEntry rules::average{trimming_of(Rule::average), "plain averaging gives every lie its full weight"};

const RuleEntry& entry_of(Rule rule) {
#define IABC_ADDRESS(name, trimming) &rules::name,
  static constexpr std::array entries{IABC_RULES(IABC_ADDRESS)};
#undef IABC_ADDRESS
  return *entries.at(static_cast<std::size_t>(rule));
}

}  // namespace simulation

// Without parallel links or trust, a network that passes has no such node.
Rule default_rule_under(const Network& network, const Threat& threat) {
  if (!threat.trusted().empty()) return Rule::wmsr;
  const Model model = threat.model();
  const std::uint32_t faults = threat.faults();
  for (NodeId node = 0; pools_links(model) && network.has_parallel_links() && node < network.node_count();
       ++node) {
    const std::size_t degree = network.in_degree(node);
    if (degree > faults && degree <= 2 * std::size_t{faults}) return Rule::wmsr;
  }
  return default_rule(model);
}

}  // namespace iabc
