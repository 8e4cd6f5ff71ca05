#include "simulate/rounds/evidence.hpp"

#include "core/network/remainder.hpp"
#include "core/threat/requirements.hpp"

namespace iabc::analysis {

// A spread that is still falling needs little explaining, and on a huge network even a short search is slow.
RoundsResult quick_advice(const Network& network, const RunOptions& options, const RunResult& result,
                          const SearchOptions& search) {
  if (network.link_count() > 1'000'000 || options.network_at || result.leader_gap) return {};
  SearchOptions quick = search;
  quick.time_limit_seconds = result.last_progress_round == result.rounds ? 0.1 : 2;
  if (result.rule != default_rule_on(network, options.model, options.faults) || !result.dead_nodes.empty() ||
      result.first_excess_round || !(options.epsilon > 0) || network.link_count() > 100'000) {
    RoundsResult advice;
    advice.check = result.dead_nodes.empty()
                       ? check(network, options.faults, options.model, quick)
                       : check_without(network, result.dead_nodes, options.faults, options.model, quick);
    return advice;
  }
  quick.time_limit_seconds = std::max(quick.time_limit_seconds, 0.5);
  RoundsQuestion question{options.faults, options.epsilon, result.input_low, result.input_high,
                          options.model};
  question.good_enough = 1'000'000;
  return rounds_needed(network, question, quick);
}

RobustnessCheck reach_of_leaders(const Network& network, const RunOptions& options, const RunResult& result) {
  const auto r =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(2 * std::uint64_t{options.faults} + 1, max_links));
  const Network live =
      remainder_of(links_that_count(network, options.model), survivors_of(network, {}), result.dead_nodes);
  std::vector<NodeId> settled = options.leaders;
  settled.insert(settled.end(), result.dead_nodes.begin(), result.dead_nodes.end());
  return check_leader_robustness(live, settled, r);
}

}  // namespace iabc::analysis
