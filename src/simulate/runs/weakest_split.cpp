#include <algorithm>

#include "check/verifier/windows.hpp"
#include "core/support/deadline.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/analysis.hpp"
#include "iabc/timeline.hpp"
#include "simulate/adversaries/attack.hpp"
#include "simulate/adversaries/roster.hpp"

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
  const Threat threat = threat_of(run).losing(lose);
  if (!run.leaders.empty()) return unreached_followers(network, run);
  const Deadline deadline(options.time_limit_seconds);
  if (lose == 0 && !run.deaths.empty()) {
    std::vector<NodeId> dead(run.deaths.size());
    std::ranges::transform(run.deaths, dead.begin(), &Death::node);
    if (auto witness = check_without_under(network, dead, threat, options).witness) {
      witness->lost_nodes.clear();  // They die when the run says.
      return std::move(*witness);
    }
  } else if (auto witness = check_under(network, threat, options).witness) {
    return std::move(*witness);
  }
  // Witnesses come early; the rest of the time would only go into proving that no weaker one exists.
  SearchOptions brief = options;
  brief.time_limit_seconds = std::min(deadline.remaining_seconds(), 2.0);
  const ToleranceResult most = tolerance_under(network, threat, brief);
  // Where trust leaves no split at all, the attack tries the one that there would be without it.
  return most.open_ended ? tolerance_under(network, threat.trusting({}), brief).witness : most.witness;
}

Witness weakest_split(const Network& network, std::uint32_t faults, Model model,
                      const SearchOptions& options) {
  return weakest_split_for(network, under<RunOptions>({model, faults}), 0, options);
}

Witness weakest_split_of(const Snapshots& snapshots, const RunOptions& run, std::uint32_t lose,
                         const SearchOptions& options) {
  const Repetition repetition{run.memory, run.rule};
  if (const Threat threat = threat_of(run).losing(lose); run.deaths.empty() &&
                                                         snapshots.nodes().network.node_count() > 1 &&
                                                         !repeating_objection(threat, repetition)) {
    SearchOptions share = options;
    share.time_limit_seconds /= 2;
    share.checkpoint.clear();
    if (auto witness =
            std::get<CheckResult>(check_repeating(snapshots, threat, repetition, share).finding).witness)
      return std::move(*witness);
  }
  const Inquiry inquiry{run.leaders.empty() ? Inquiry::Kind::check : Inquiry::Kind::r_only};
  const auto weakest = timeline(snapshots, under(threat_of(run).losing(lose), inquiry), options).weakest;
  return weakest_split_for(weakest ? weakest->network : snapshots.at(snapshots.first().text), run, lose,
                           options);
}

void choose_split(RunOptions& run, const Network& network, const Snapshots* snapshots,
                  const SearchOptions& options) {
  simulation::require_split_for_losses(run);
  if (!simulation::attack_of(run).needs_split()) return;
  run.split = snapshots != nullptr ? weakest_split_of(*snapshots, run, run.lose, options)
                                   : weakest_split_for(network, run, run.lose, options);
  const Repetition repetition{run.memory, run.rule};
  run.split_lasts = snapshots != nullptr && has_local_nodes(run.model) &&
                    !repeating_objection(threat_of(run), repetition) &&
                    !find_repeating_flaw(*snapshots, *run.split, threat_of(run), repetition);
}

}  // namespace iabc
