#include "simulate/adversaries/faulty_nodes.hpp"

#include <algorithm>
#include <numeric>

#include "core/threat/trust.hpp"
#include "simulate/adversaries/attack.hpp"

namespace iabc::simulation {
namespace {

std::vector<NodeId> in_order_of_choice(const Network& receivers, const RunOptions& options) {
  if (attack_of(options).needs_split()) return options.split.value().faulty_nodes;
  std::vector<NodeId> nodes(receivers.node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  Random(options.seed, 2).shuffle(nodes);
  if (attack_of(options).choice == AttackEntry::Choice::most_heard)
    std::ranges::stable_sort(nodes, std::greater<>(), [&](NodeId node) { return receivers.in_degree(node); });
  return nodes;
}

std::vector<NodeId> choose_faulty_nodes(const Network& receivers, const Roster& roster,
                                        const RunOptions& options) {
  const std::uint32_t budget = options.actual_faults.value_or(options.faults);
  std::vector<NodeId> nodes = in_order_of_choice(receivers, options);
  const auto survives = [&](NodeId node) { return !roster.is_dead(node, Roster::in_the_end); };
  std::erase_if(nodes, std::not_fn(survives));
  std::erase_if(nodes, [trust = Trust(options.trusted)](NodeId node) { return trust.has(node); });
  // It takes an honest leader and an honest follower to make a run.
  if (const auto spared = std::ranges::find_if(roster.leaders(), survives);
      spared != roster.leaders().end()) {
    std::erase(nodes, *spared);
    const auto follower =
        std::find_if(nodes.rbegin(), nodes.rend(), [&](NodeId node) { return !roster.is_leader(node); });
    if (!attack_of(options).needs_split() && follower != nodes.rend())
      nodes.erase(std::prev(follower.base()));
  }
  if (has_local_nodes(options.model)) {
    // A witness's faulty nodes may hear many of each other.
    const Threat threat({.model = options.model, .faults = budget, .lose = max_nodes, .miss = options.miss});
    const bool is_witness = attack_of(options).needs_split() &&
                            ((options.split_lasts && budget >= options.faults) ||
                             !find_flaw_under(receivers.reversed(), options.split.value(), threat));
    return is_witness ? nodes : locally_few(receivers, nodes, budget);
  }
  const std::size_t survivors = receivers.node_count() - roster.dead_in(Roster::in_the_end).size();
  nodes.resize(std::min<std::size_t>({nodes.size(), budget, std::max<std::size_t>(survivors, 1) - 1}));
  return nodes;
}

}  // namespace

std::vector<NodeId> locally_few(const Network& receivers, std::span<const NodeId> nodes, std::uint32_t most) {
  std::vector<NodeId> taken;
  std::vector<bool> is_taken(receivers.node_count());
  std::vector<std::uint32_t> heard(receivers.node_count());
  for (const NodeId node : nodes) {
    if (most == 0 || 2 * (taken.size() + 1) >= heard.size()) break;
    const auto listeners = receivers.senders(node);
    if (is_taken[node] || std::ranges::any_of(listeners, [&](NodeId to) { return heard[to] >= most; }))
      continue;
    for (const NodeId listener : listeners) ++heard[listener];
    is_taken[node] = true;
    taken.push_back(node);
  }
  return taken;
}

std::vector<NodeId> faulty_nodes_of(const Network* receivers, const Roster& roster,
                                    const RunOptions& options) {
  std::vector<NodeId> nodes = options.faulty_nodes;
  if (nodes.empty() && receivers != nullptr && attack_of(options).make != nullptr)
    nodes = choose_faulty_nodes(*receivers, roster, options);
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

}  // namespace iabc::simulation
