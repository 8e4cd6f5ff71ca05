#include "simulate/rules/rule_in_use.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "iabc/simulate.hpp"

namespace iabc::simulation {
namespace {

/// Weights may have been written with few digits, or in 32 bits.
constexpr double weight_tolerance = 1e-5;

void validate_weights(const Network& network, std::vector<LinkWeight> given, bool moves) {
  std::ranges::sort(given, {}, &LinkWeight::link);
  std::vector<double> sums(network.node_count());
  std::vector<double> own(network.node_count());
  for (const LinkWeight& entry : given) {
    const auto [from, to] = entry.link;
    if (std::max(from, to) >= network.node_count()) throw InputError("a weight names no node");
    const auto refuse = [&](const char* cause) {
      throw InputError(fmt::format("in {}, the weight from {} to {} {}", option::weights(),
                                   quote(network.name(entry.link.from)), quote(network.name(entry.link.to)),
                                   cause));
    };
    if (!(entry.weight >= 0) || std::isinf(entry.weight)) refuse("is not a number from 0 to 1");
    if (&entry != given.data() && (&entry - 1)->link == entry.link) refuse("is given twice");
    if (entry.weight > 0 && from != to && !moves && !network.has_link(entry.link))
      refuse("is on no link; in a matrix, the rows receive");
    (from == to ? own : sums)[to] += entry.weight;
  }
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const double total = sums[node] + own[node];
    if (total > 1 + weight_tolerance || (own[node] > 0 && total < 1 - weight_tolerance))
      throw InputError(
          fmt::format("in {}, the weights into node {} add up to {:.7g}; with its own, they must make 1",
                      option::weights(), quote(network.name(node)), total));
  }
}

}  // namespace

void validate_rule(const Network& network, Rule rule, std::size_t width, const RuleOptions& options,
                   bool moves, bool reads_weights) {
  const RuleEntry& entry = entry_of(rule);
  if (rule == Rule::function && bool(options.own) == bool(options.batch))
    throw InputError("a rule of your own is one function, for a node or for a batch");
  if (entry.plane_only != nullptr && width != 2)
    throw InputError(fmt::format("the {} rule is for states of 2 coordinates, not {}: {}", to_string(rule),
                                 width, entry.plane_only));
  if (options.clip_radius && !entry.takes_radius)
    throw InputError(fmt::format("the {} rule has no use for {}", to_string(rule), option::clip_radius()));
  if (options.clip_radius && !(*options.clip_radius >= 0))
    throw InputError(option::clip_radius() + " is 0 or more");
  if (options.weights && !entry.takes_weights && !reads_weights)
    throw InputError(fmt::format("the {} rule has no use for {}", to_string(rule), option::weights()));
  if (!options.node_faults.empty() && options.node_faults.size() != network.node_count())
    throw InputError(option::node_faults() + " needs a number for every node");
  if (options.weights && !options.weights->given.empty())
    validate_weights(network, options.weights->given, moves);
}

const RuleOptions& RuleInUse::none() {
  static const RuleOptions options;
  return options;
}

RuleInUse::RuleInUse(const Network& network, const RuleEntry& entry, std::uint32_t faults,
                     const RuleOptions& options)
    : network_(network), entry_(entry), faults_(faults), options_(options) {
  if (!options.weights || options.weights->is_metropolis) return;
  std::vector<double> weights(network.link_count());
  for (const auto& [link, weight] : options.weights->given) {
    if (network.has_link(link)) weights[place_of(link)] = weight / network.multiplicity(link);
  }
  given_ = std::make_shared<const std::vector<double>>(std::move(weights));
}

std::size_t RuleInUse::place_of(Link link) const {
  return &*std::ranges::lower_bound(network_.senders(link.to), link.from) - network_.senders(0).data();
}

double RuleInUse::weight_of(Link link) const {
  if (given_) return (*given_)[place_of(link)];
  const std::size_t degree =
      std::max(network_.in_degree(link.to), options_.weights ? network_.in_degree(link.from) : 0);
  return 1 / static_cast<double>(degree + 1);
}

void RuleInUse::append_weights(NodeId node, std::vector<double>& weights) const {
  const auto senders = network_.senders(node);
  if (!options_.weights)
    return weights.resize(weights.size() + senders.size(), 1 / static_cast<double>(senders.size() + 1));
  for (const NodeId sender : senders) weights.push_back(weight_of({sender, node}));
}

}  // namespace iabc::simulation
