#include "simulate/adversaries/roster.hpp"

#include <algorithm>

#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "simulate/adversaries/attack.hpp"

namespace iabc::simulation {

void require_split_for_losses(const RunOptions& options) {
  if (options.lose > 0 && (!attack_of(options).needs_split() || !options.deaths.empty()))
    throw InputError("in a run, " + option::lose() + " goes only with " + option::adversary("split") +
                     ", which chooses the nodes; or name them with " + option::kill() + " alone");
}

Roster::Roster(const Network& network, const RunOptions& options) {
  require_split_for_losses(options);
  std::vector<Death> deaths = options.deaths;
  if (attack_of(options).needs_split() && options.split) {
    for (const NodeId node : options.split->lost_nodes) deaths.push_back({node, 1});
  }
  if (deaths.empty() && options.leaders.empty()) return;
  dies_in_.assign(network.node_count(), ~std::uint64_t{0});
  for (const auto [node, round] : deaths) {
    if (node >= network.node_count()) throw InputError("a node that dies is not in the network");
    if (round == 0) throw InputError("a node cannot die in round 0; rounds count from 1");
    dies_in_[node] = std::min(dies_in_[node], round);
    rounds_with_deaths_.push_back(round);
  }
  std::ranges::sort(rounds_with_deaths_);
  if (options.leaders.empty()) return;
  leaders_ = checked_leaders(network, options.leaders);
  leads_.resize(network.node_count());
  for (const NodeId leader : leaders_) leads_[leader] = true;
}

bool Roster::has_death_in(std::uint64_t round) const {
  return std::ranges::binary_search(rounds_with_deaths_, round);
}

std::vector<NodeId> Roster::dead_in(std::uint64_t round) const {
  std::vector<NodeId> dead;
  for (NodeId node = 0; node < dies_in_.size(); ++node) {
    if (is_dead(node, round)) dead.push_back(node);
  }
  return dead;
}

Network Roster::live_part(const Network& network, std::uint64_t round) const {
  std::vector<Link> links;
  links.reserve(network.link_count());
  for (NodeId to = 0; to < network.node_count(); ++to) {
    for (const NodeId from : network.senders(to)) {
      if (carries({from, to}, round)) links.push_back({from, to});
    }
  }
  return network.with_links(std::move(links), Direction::directed);
}

}  // namespace iabc::simulation
