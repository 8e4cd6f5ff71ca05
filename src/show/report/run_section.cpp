// One run, told so that nobody takes it for the verdict.
#include <fmt/format.h>

#include "core/support/words.hpp"
#include "show/present/phrases.hpp"
#include "show/report/story.hpp"
#include "simulate/adversaries/attack.hpp"
#include "simulate/rounds/evidence.hpp"

namespace iabc::report {
namespace {

std::string setting_of(const Findings& found, const RunOptions& options, const RunResult& run) {
  const std::string faults =
      faults_phrase(threat_of(options).with_faults(options.actual_faults.value_or(options.faults)));
  std::string words = options.adversary
                          ? fmt::format("The faults come from a {}.", simulation::adversary_name(options))
                          : fmt::format(fmt::runtime(simulation::attack_of(options).story), faults,
                                        to_string(options.attack));
  words += fmt::format(" The inputs run from {:.4g} to {:.4g}.", run.input_low, run.input_high);
  if (!run.faulty_nodes.empty())
    words +=
        " Faulty, and left out of the charts: " + present::node_list(found.network, run.faulty_nodes) + ".";
  if (!run.dead_nodes.empty())
    words += " Dead, and left out of the charts: " + present::node_list(found.network, run.dead_nodes) + ".";
  if (options.loss.happens())
    words += options.loss.is_measured
                 ? " Each link loses its measured share of messages by chance."
                 : fmt::format(" Each link loses {:g}% of its messages by chance.", 100 * options.loss.share);
  if (options.memory > 0)
    words +=
        fmt::format(" A node keeps each sender's newest value for {}.", counted(options.memory, "round"));
  if (options.window() > 0)
    words += fmt::format(" The spread is over the last {}.", counted(options.window() + 1, "round"));
  if (options.network_at) words += " Each round takes the next snapshot, starting over after the last.";
  return words;
}

/// Why the guarantee does not speak of this run; empty if it does.
std::string beyond_guarantee(const Findings& found, const RunOptions& options, const RunResult& run) {
  if (std::string why = analysis::beyond_the_verdict(found.network, options, run); !why.empty()) return why;
  return analysis::doomed_nodes(found.network, options).size() > found.threat.lose()
             ? "more nodes die than were allowed for"
             : "";
}

std::string outcome_of(const Findings& found, const RunOptions& options, const RunResult& run) {
  const std::string rounds = counted(run.rounds, "round");
  const std::string beyond = beyond_guarantee(found, options, run);
  const std::string caveat =
      beyond.empty() ? "" : " The verdict does not cover this run, since " + beyond + ".";
  if (run.reached_goal())
    return (run.leader_gap ? fmt::format("After {}, the followers are within the leaders' range.", rounds)
                           : fmt::format("After {}, the nodes agree within {}.", rounds,
                                         plain_number(options.epsilon))) +
           (found.is_proved() ? caveat
                              : " Other inputs or another attack may do worse, so this is no guarantee.");
  const std::string gap =
      run.leader_gap ? fmt::format("the followers are {:.3g} beyond the leaders' range", *run.leader_gap)
                     : fmt::format("the values are {:.3g} apart", run.spread);
  if (!found.is_proved() || !beyond.empty()) return fmt::format("After {}, {}.{}", rounds, gap, caveat);
  return fmt::format("The charts end after {}, where {}. {}", rounds, gap,
                     found.rounds && found.rounds->epsilon_too_fine
                         ? "Rounding may keep them further apart than the tolerance that was asked for."
                         : "That is only where this page stops looking, and changes nothing in the verdict.");
}

std::string validity_of(const Findings& found, const Comparison& comparison) {
  const std::optional<Violation>& violation = comparison.run.result.violation;
  std::string words =
      violation ? fmt::format(" In round {}, node {} leaves the range of the values before it.",
                              violation->round, present::node_list(found.network, {violation->node}))
                : " No value ever leaves the range of the inputs.";
  if (!comparison.average) return words;
  return words + (comparison.average->result.valid()
                      ? " Plain averaging is shown for comparison."
                      : " Plain averaging, which believes every message, fails: the same adversary pulls "
                        "values out of range.");
}

}  // namespace

Section run_section(const Findings& found, const RunOptions& options, const Comparison& comparison) {
  const RunResult& run = comparison.run.result;
  const char* const heading =
      found.is_proved() && run.reached_goal() && run.valid()
          ? (run.leader_gap ? "Under attack, the followers arrive" : "Under attack, the nodes agree")
      : found.split && simulation::attack_of(options).needs_split() && !run.reached_goal()
          ? "The split, played out"
          : "One run under attack";
  return {
      "run",
      heading,
      {setting_of(found, options, run), outcome_of(found, options, run) + validity_of(found, comparison)}};
}

}  // namespace iabc::report
