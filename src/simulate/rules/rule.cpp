#include "simulate/rules/rule.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "iabc/simulate.hpp"

namespace iabc {
namespace simulation {

std::span<const std::size_t> Mixing::nearest_first(std::size_t rank) const {
  scratch.resize(distances.size());
  // For few, counting is quicker than a search whose branches go either way.
  if (constexpr std::size_t few = 24; distances.size() <= few) {
    std::array<std::uint8_t, few> ties{};
    for (std::size_t link = 0; link < distances.size(); ++link) {
      const double own = distances[link];
      std::size_t nearer = 0;
      for (const double other : distances) nearer += static_cast<std::size_t>(other < own);
      scratch[nearer + ties[nearer]++] = link;
    }
    return scratch;
  }
  std::iota(scratch.begin(), scratch.end(), 0);
  std::ranges::nth_element(scratch, scratch.begin() + static_cast<std::ptrdiff_t>(rank), {},
                           [this](std::size_t link) { return std::pair(distances[link], link); });
  return scratch;
}

double own_weight(std::span<const double> weights) {
  return std::max(1 - std::accumulate(weights.begin(), weights.end(), 0.0), 0.0);
}

// The kernels and protocol/rule.hpp are nearly all that these three need.
const RuleEntry rules::trimmed{.trimming = trimming_of(Rule::trimmed), .takes_weights = true};
const RuleEntry rules::wmsr{.trimming = trimming_of(Rule::wmsr), .takes_weights = true};
const RuleEntry rules::average{.trimming = trimming_of(Rule::average),
                               .weakness = "plain averaging gives every lie its full weight",
                               .mix =
                                   [](const Mixing& node) {
                                     std::ranges::copy(node.weights, node.shares.begin());
                                     return false;
                                   },
                               .takes_weights = true};

const RuleEntry& entry_of(Rule rule) {
  static constexpr RuleEntry function{.weakness = "nothing is proved of a rule of your own",
                                      .takes_weights = true};
  if (rule == Rule::function) return function;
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
