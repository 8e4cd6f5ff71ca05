// Why a run did not reach its goal.
#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/options.hpp"
#include "show/present/phrases.hpp"
#include "simulate/adversaries/attack.hpp"
#include "simulate/rounds/evidence.hpp"

namespace iabc::present {
namespace {

/// Strong (2f + 1)-robustness is enough, and is not always needed.
std::string why_not_led(const Network& network, const RunOptions& options, const RunResult& result) {
  const std::string limit = (options.rounds ? option::rounds : option::max_rounds).flag();
  if (const auto unreached = analysis::reach_of_leaders(network, options, result); unreached.witness)
    return fmt::format("Why: {}Next: give them more links, or make some of them leaders.\n",
                       unreached_text(network, *unreached.witness, unreached.r));
  if (options.network_at)
    return fmt::format(
        "Why: the rounds ran out.\nNext: `iabc robustness` with {} and {} says which snapshots reach all "
        "followers; if some do, raise {}.\n",
        option::leaders.flag(), option::time.flag(), limit);
  if (result.last_progress_round < result.rounds)
    return fmt::format(
        "Why: the gap has not fallen since round {}, although the leaders reach every follower; rounding can "
        "do that.\nNext: raise {} or {}.\n",
        result.last_progress_round, option::epsilon.flag(), limit);
  return fmt::format(
      "Why: the rounds ran out. The leaders reach every follower despite these faults.\nNext: raise {}.\n",
      limit);
}

}  // namespace

std::string diagnosis(const Network& network, const RunOptions& options, const RunResult& result,
                      const SearchOptions& search) {
  const RoundsResult advice = analysis::quick_advice(network, options, result, search);
  const CheckResult& verdict = advice.check;
  const Threat threat = threat_of(options).losing(0);
  const double magnitude = std::max(std::abs(result.input_low), std::abs(result.input_high));
  const double resolution =
      magnitude * std::numeric_limits<double>::epsilon() * static_cast<double>(network.node_count());
  if (const char* weakness = simulation::entry_of(result.rule).weakness;
      weakness != nullptr && result.total_faults > 0)
    return fmt::format("Why: {}.\nNext: leave out {} {}.\n", weakness, option::rule.flag(),
                       to_string(result.rule));
  if (broadcasts(options.model) && simulation::attack_of(options).is_silent) {
    return "Why: a dropped message counts as each listener's own value, which is not the same lie to "
           "all.\nNext: use " +
           option::model.flag() + " node, which covers silence.\n";
  }
  if (result.first_excess_round && broadcasts(options.model) &&
      result.faulty_nodes.size() <= options.faults) {
    return "Why: the faults went beyond the model, in which only the faulty nodes lie, and each tells all "
           "its listeners the same.\nNext: use " +
           option::model.flag() + " node, where a faulty node may tell each something else.\n";
  }
  if (result.first_excess_round)
    return "Why: the faults exceeded what the nodes assume.\nNext: raise " + option::faults.flag() +
           ", if `iabc check` says that the network tolerates more.\n";
  if (result.leader_gap) return why_not_led(network, options, result);
  if (verdict.witness && !result.dead_nodes.empty()) {
    return fmt::format(
        "Why: without its dead nodes, the network does not tolerate {}.\n{}Next: add the links that `iabc "
        "harden {} {}` suggests.\n",
        faults_phrase(threat), split_text(network, *verdict.witness, threat), option::lose.flag(),
        result.dead_nodes.size());
  }
  if (verdict.witness) {
    return fmt::format(
        "Why: the network does not tolerate {}.\n{}Next: lower {}, or add the links that `iabc harden` "
        "suggests.\n",
        faults_phrase(threat), witness_text(network, *verdict.witness, threat), option::faults.flag());
  }
  const std::string limit = (options.rounds ? option::rounds : option::max_rounds).flag();
  if (advice.proved) {
    return fmt::format(
        "Why: the rounds ran out. The network tolerates these faults, so agreement will come.\nNext: raise "
        "{}; "
        "{} are enough, and `iabc rounds` may prove fewer.\n",
        limit, counted(*advice.proved, "round"));
  }
  const bool falling = result.last_progress_round == result.rounds;
  const std::string progress = falling
                                   ? "was still falling"
                                   : fmt::format("has not fallen since round {}", result.last_progress_round);
  if (advice.epsilon_too_fine)
    return fmt::format("Why: the spread {}, and agreement may never come.\n{}Next: raise {}.\n", progress,
                       rounding_text(advice), option::epsilon.flag());
  if (result.spread <= resolution && !falling) {
    return fmt::format(
        "Why: the spread {}, and is no more than rounding can leave of values this large.\nNext: raise {} "
        "above {:.1g}.\n",
        progress, option::epsilon.flag(), 2 * result.spread);
  }
  if (options.network_at)
    return fmt::format(
        "Why: the rounds ran out, and the spread {}. Agreement needs snapshots that tolerate these faults to "
        "keep coming.\nNext: `iabc check` with {} says which do; if some do, raise {}.\n",
        progress, option::time.flag(), limit);
  return fmt::format("Why: the rounds ran out, and the spread {}.\nNext: raise {}; {}.\n", progress, limit,
                     verdict.verdict == Verdict::holds
                         ? "the network tolerates these faults, and `iabc rounds` says what is guaranteed"
                         : "`iabc check` says whether the network tolerates these faults");
}

}  // namespace iabc::present
