#include <algorithm>

#include "core/support/deadline.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/analysis.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

/// Where nodes are faulty, the candidates are those that the followers hear from outside.
Witness unreached_followers(const Network& network, const RunOptions& run) {
  Witness witness = leader_robustness(links_that_count(network, run.model), run.leaders).witness;
  if (!has_faulty_nodes(run.model)) return witness;
  std::vector<bool> seen(network.node_count());
  for (const NodeId follower : witness.left) seen[follower] = true;
  for (const NodeId follower : witness.left) {
    for (const NodeId sender : network.senders(follower)) {
      if (!seen[sender]) witness.faulty_nodes.push_back(sender);
      seen[sender] = true;
    }
  }
  return witness;
}

}  // namespace

Witness weakest_split_for(const Network& network, const RunOptions& run, std::uint32_t lose,
                          const SearchOptions& options) {
  if (!run.leaders.empty()) {
    if (lose > 0)
      throw InputError(option::lose() + " is about agreement among all nodes, and does not go with " +
                       option::leaders());
    return unreached_followers(network, run);
  }
  const Deadline deadline(options.time_limit_seconds);
  if (lose == 0 && !run.deaths.empty()) {
    std::vector<NodeId> dead(run.deaths.size());
    std::ranges::transform(run.deaths, dead.begin(), &Death::node);
    if (auto witness = check_without(network, dead, run.faults, run.model, options).witness) {
      witness->lost_nodes.clear();  // They die when the run says.
      return std::move(*witness);
    }
  } else if (auto witness = check_with_losses(network, run.faults, lose, run.model, options).witness) {
    return std::move(*witness);
  }
  // Witnesses come early; the rest of the time would only go into proving that no weaker one exists.
  SearchOptions brief = options;
  brief.time_limit_seconds = std::min(deadline.remaining_seconds(), 2.0);
  return tolerance_with_losses(network, lose, run.model, brief).witness;
}

Witness weakest_split(const Network& network, std::uint32_t faults, Model model,
                      const SearchOptions& options) {
  RunOptions run;
  run.model = model;
  run.faults = faults;
  return weakest_split_for(network, run, 0, options);
}

}  // namespace iabc
