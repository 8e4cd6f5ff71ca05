#include "simulate/rounds/evidence.hpp"

#include <fmt/format.h>

#include "core/network/remainder.hpp"
#include "core/support/deadline.hpp"
#include "core/threat/requirements.hpp"
#include "simulate/adversaries/attack.hpp"
#include "simulate/adversaries/roster.hpp"

namespace iabc::analysis {
namespace {

/// A run that has seen no lie yet has not been judged for it.
bool has_too_many_liars(const Network& network, const RunOptions& options, const std::vector<NodeId>& liars) {
  if (liars.size() <= options.faults) return false;
  if (!has_local_nodes(options.model)) return true;
  const auto lies = [&](NodeId node) { return std::ranges::binary_search(liars, node); };
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (!lies(node) && std::ranges::count_if(network.simple().senders(node), lies) > options.faults)
      return true;
  }
  return false;
}

}  // namespace

std::vector<NodeId> doomed_nodes(const Network& network, const RunOptions& options) {
  return simulation::Roster(network, options).dead_in(simulation::Roster::in_the_end);
}

std::string beyond_the_verdict(const Network& network, const RunOptions& options, const RunResult& result) {
  const simulation::AttackEntry& attack = simulation::attack_of(options);
  if (result.first_excess_round)
    return fmt::format("round {} has faults beyond those that the nodes allow for",
                       *result.first_excess_round);
  if (result.rule != default_rule_under(network, threat_of(options)))
    return fmt::format("its nodes use the {} rule", to_string(result.rule));
  if (!has_plain_rule(options)) return "its nodes have weights, numbers of faults or steps of their own";
  if (options.loss.happens() || result.total_lost > 0) return "its links lose messages by chance";
  if (options.memory > 0 && (!has_faulty_nodes(options.model) || broadcasts(options.model)))
    return "its nodes remember old lies, which only the node models allow for";
  if (attack.make != nullptr && options.actual_faults > options.faults)
    return "its adversary may use more faults than the nodes allow for";
  if (attack.is_silent && broadcasts(options.model) && !result.faulty_nodes.empty())
    return "a dropped message is not the same lie to all";
  if (has_too_many_liars(network, options, result.faulty_nodes))
    return "it has more faulty nodes than the nodes allow for";
  return "";
}

// A spread that is still falling needs little explaining, and on a huge network even a short search is slow.
RoundsResult quick_advice(const Network& network, const RunOptions& options, const RunResult& result,
                          const SearchOptions& search) {
  if (network.link_count() > 1'000'000 || options.network_at || result.leader_gap) return {};
  const bool is_falling = result.last_progress_round == result.rounds;
  const Deadline deadline(search.time_limit_seconds);
  SearchOptions quick = search;
  const Threat threat = threat_of(options).losing(0);
  const std::vector<NodeId> dead = doomed_nodes(network, options);
  if (!dead.empty() || !beyond_the_verdict(network, options, result).empty() || !(options.epsilon > 0) ||
      options.memory > 0 || network.link_count() > 100'000) {
    quick.time_limit_seconds = deadline.within(is_falling ? 0.1 : 2).as_limit();
    RoundsResult advice;
    advice.check = dead.empty() ? check_under(network, threat, quick)
                                : check_without_under(network, dead, threat, quick);
    return advice;
  }
  quick.time_limit_seconds = deadline.within(is_falling ? 0.5 : 2).as_limit();
  auto question =
      under(threat, RoundsQuestion{options.faults, options.epsilon, result.input_low, result.input_high});
  question.good_enough = 1'000'000;
  return rounds_needed(network, question, quick);
}

RobustnessCheck reach_of_leaders(const Network& network, const RunOptions& options) {
  const auto r = static_cast<std::uint32_t>(
      std::min<std::uint64_t>(2 * std::uint64_t{options.faults} + options.miss + 1, max_links));
  const std::vector<NodeId> dead = doomed_nodes(network, options);
  const Network live =
      remainder_of(links_that_count(network, options.model), survivors_of(network, {}), dead);
  std::vector<NodeId> settled = options.leaders;
  settled.insert(settled.end(), dead.begin(), dead.end());
  return check_leader_robustness(live, settled, r);
}

}  // namespace iabc::analysis
