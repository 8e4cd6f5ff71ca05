// Why a run did not reach its goal. Only a run that the verdict covers, now and later, is promised anything.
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

class Diagnosis {
 public:
  Diagnosis(const Network& network, const RunOptions& options, const RunResult& result)
      : network_(network),
        options_(options),
        result_(result),
        limit_((options.rounds ? option::rounds : option::max_rounds).flag()),
        beyond_(analysis::beyond_the_verdict(network, options, result)),
        doomed_(analysis::doomed_nodes(network, options)) {}

  std::string text(const SearchOptions& search) const {
    if (!has_plain_rule(options_)) return without_a_proof();
    if (std::string why = broken_assumption(); !why.empty()) return why;
    if (result_.leader_gap) return why_not_led();
    const RoundsResult advice = analysis::quick_advice(network_, options_, result_, search);
    // Memory can make up for a miss, so a witness that rests on misses explains nothing then.
    if (advice.check.witness && !(options_.memory > 0 && options_.miss > 0))
      return why_split(*advice.check.witness);
    if (!advice.proved) return why_slow(advice);
    return fmt::format(
        "Why: the rounds ran out. The network tolerates these faults, so agreement will come{}.\nNext: raise "
        "{}; {} are enough, and `iabc rounds` may prove fewer.\n",
        proviso(), limit_, counted(*advice.proved, "round"));
  }

 private:
  std::string proviso() const {
    return options_.adversary
               ? fmt::format(" unless the {} goes beyond them", simulation::adversary_name(options_))
               : "";
  }
  bool is_falling() const { return result_.last_progress_round == result_.rounds; }
  std::string uncovered() const { return "No guarantee covers this run, since " + beyond_ + "."; }

  std::string without_a_proof() const {
    const char* const weakness = simulation::entry_of(result_.rule).weakness;
    std::string lines = weakness != nullptr ? fmt::format("Note: {}.\n", weakness) : "";
    if (result_.reached_goal()) return lines;
    lines += is_falling()
                 ? fmt::format("Next: the states were still drawing together, so try a higher {}.\n", limit_)
                 : fmt::format("The states have not drawn together since round {}.\n",
                               result_.last_progress_round);
    if (result_.rule != Rule::hull || options_.network_at) return lines;
    return lines +
           fmt::format("`iabc check {} hull` says what is known of this network, if the faults are nodes.\n",
                       option::rule.flag());
  }

  std::string broken_assumption() const {
    if (const char* weakness = simulation::entry_of(result_.rule).weakness;
        weakness != nullptr && result_.total_faults > 0)
      return fmt::format("Why: {}.\nNext: leave out {} {}.\n", weakness, option::rule.flag(),
                         to_string(result_.rule));
    if (broadcasts(options_.model) && simulation::attack_of(options_).is_silent && result_.total_faults > 0)
      return fmt::format(
          "Why: a dropped message counts as each listener's own value, which is not the same lie to "
          "all.\nNext: use "
          "{} node, which covers silence.\n",
          option::model.flag());
    if (!result_.first_excess_round) return "";
    if (options_.adversary && (result_.total_missed > 0 || !options_.trusted.empty()))
      return fmt::format(
          "Why: the faults, or the missed messages, went beyond what the nodes assume, or came from a "
          "trusted "
          "node.\nNext: raise {} or {}, if `iabc check` says that the network tolerates more.\n",
          option::faults.flag(), option::miss.flag());
    if (options_.memory > 0 && !has_faulty_nodes(options_.model) &&
        !(options_.actual_faults > options_.faults))
      return fmt::format(
          "Why: more false values were in use than the nodes assume; lies on different links pile up in "
          "memory.\nNext: use {} node, where the faulty links stay the same, or leave out {}.\n",
          option::model.flag(), option::memory.flag());
    if (broadcasts(options_.model) && result_.faulty_nodes.size() <= options_.faults)
      return fmt::format(
          "Why: the faults went beyond the model, in which only the faulty nodes lie, and each tells all its "
          "listeners the same.\nNext: use {} node, where a faulty node may tell each something else.\n",
          option::model.flag());
    return fmt::format(
        "Why: the faults exceeded what the nodes assume.\nNext: raise {}, if `iabc check` says that the "
        "network tolerates more.\n",
        option::faults.flag());
  }

  /// Strong (2f + 1)-robustness is enough, and is not always needed.
  std::string why_not_led() const {
    if (const auto unreached = analysis::reach_of_leaders(network_, options_); unreached.witness)
      return fmt::format("{}: {}{}Next: give them more links, or make some of them leaders.\n",
                         options_.trusted.empty() ? "Why" : "A possible cause",
                         doomed_.empty() ? "" : "without the nodes that die, ",
                         unreached_text(network_, *unreached.witness, unreached.r));
    if (!beyond_.empty())
      return fmt::format("Why: the rounds ran out. {}\nNext: try a higher {}.\n", uncovered(), limit_);
    if (options_.network_at)
      return fmt::format(
          "Why: the rounds ran out.\nNext: `iabc robustness` with {} and {} says which snapshots reach all "
          "followers; if some do, raise {}.\n",
          option::leaders.flag(), option::time.flag(), limit_);
    if (!is_falling())
      return fmt::format(
          "Why: the gap has not fallen since round {}, although the leaders reach every follower; rounding "
          "can "
          "do that.\nNext: raise {} or {}.\n",
          result_.last_progress_round, option::epsilon.flag(), limit_);
    return fmt::format(
        "Why: the rounds ran out. The leaders reach every follower despite these faults{}.\nNext: raise "
        "{}.\n",
        proviso(), limit_);
  }

  std::string why_split(const Witness& witness) const {
    const Threat threat = threat_of(options_).losing(0);
    if (doomed_.empty())
      return fmt::format(
          "Why: the network does not tolerate {}.\n{}Next: lower {}, or add the links that `iabc harden` "
          "suggests.\n",
          faults_phrase(threat), witness_text(network_, witness, threat), option::faults.flag());
    return fmt::format(
        "Why: {}, the network does not tolerate {}.\n{}Next: add the links that `iabc harden {} {}` "
        "suggests.\n",
        doomed_ == result_.dead_nodes
            ? "without its dead nodes"
            : "the rounds ran out, and more may not help. Without the nodes that are to die",
        faults_phrase(threat), split_text(network_, witness, threat), option::lose.flag(), doomed_.size());
  }

  std::string why_slow(const RoundsResult& advice) const {
    const std::string progress =
        is_falling() ? "was still falling"
                     : fmt::format("has not fallen since round {}", result_.last_progress_round);
    if (advice.epsilon_too_fine)
      return fmt::format("Why: the spread {}, and agreement may never come.\n{}Next: raise {}.\n", progress,
                         rounding_text(advice), option::epsilon.flag());
    const double resolution = std::max(std::abs(result_.input_low), std::abs(result_.input_high)) *
                              std::numeric_limits<double>::epsilon() *
                              static_cast<double>(network_.node_count());
    if (result_.spread <= resolution && !is_falling())
      return fmt::format(
          "Why: the spread {}, and is no more than rounding can leave of values this large.\nNext: raise {} "
          "above {:.1g}.\n",
          progress, option::epsilon.flag(), 2 * result_.spread);
    return fmt::format("Why: the rounds ran out, and the spread {}.{}\n", progress,
                       outlook(advice.check.verdict));
  }

  std::string outlook(Verdict verdict) const {
    if (!beyond_.empty())
      return fmt::format(
          " {}\nNext: try a higher {}{}.", uncovered(), limit_,
          options_.loss.happens() && options_.memory == 0 ? ", or " + option::memory.flag() + " 2" : "");
    const std::string losing =
        doomed_.empty() ? "" : fmt::format(" {} {}", option::lose.flag(), doomed_.size());
    if (options_.network_at)
      return fmt::format(
          " It is enough, though not necessary, that snapshots which tolerate these faults{} keep coming "
          "with bounded "
          "gaps.\nNext: `iabc check{}` with {} and {} decides it for a sequence that repeats; if that holds, "
          "raise {}.",
          doomed_.empty() ? "" : " and deaths", losing, option::time.flag(), option::repeating.flag(),
          limit_);
    if (verdict != Verdict::holds)
      return fmt::format("\nNext: raise {}; `iabc check{}` says whether the network tolerates these faults.",
                         limit_, losing);
    return fmt::format(
        "\nNext: raise {}; the network tolerates these faults{}{}, and `iabc rounds{}` says what is "
        "guaranteed.",
        limit_, doomed_.empty() ? "" : " and deaths", proviso(), losing);
  }

  const Network& network_;
  const RunOptions& options_;
  const RunResult& result_;
  /// The option that ended the run.
  std::string limit_;
  std::string beyond_;
  std::vector<NodeId> doomed_;
};

}  // namespace

std::string diagnosis(const Network& network, const RunOptions& options, const RunResult& result,
                      const SearchOptions& search) {
  return Diagnosis(network, options, result).text(search);
}

}  // namespace iabc::present
