#include "iabc/repeating.hpp"

#include <fmt/format.h>

#include "check/certify/audit.hpp"
#include "check/repeating/sequence_search.hpp"
#include "check/solver/split_formula.hpp"
#include "core/network/degrees.hpp"
#include "core/network/refusal.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

ToleranceResult nothing_known(const Threat& threat) {
  auto result = under<ToleranceResult>(threat);
  result.open_ended = true;
  result.at_most = max_links;
  return result;
}

// Each level that holds raises the lower end. One that stays undecided still leaves those above it to fail.
ToleranceResult most_faults(const Windows& windows, const Threat& threat, Rule rule, SearchOptions options,
                            const Deadline& deadline) {
  ToleranceResult result = nothing_known(threat);
  if (options.certifies()) result.certified = false;
  const auto ceiling = static_cast<std::uint32_t>(in_degree_extremes(windows.merged()).greatest);
  for (std::uint32_t faults = 0; faults <= ceiling && !deadline.is_overdue(); ++faults) {
    options.time_limit_seconds = deadline.as_limit() / 2;
    CheckResult level = solver::check_windows(windows, threat.with_faults(faults), rule, options);
    if (level.verdict == Verdict::holds)
      std::tie(result.tolerates, result.method, result.certified) =
          std::tuple(faults, level.method, level.certified);
    if (!level.witness) continue;
    result.open_ended = false;
    result.at_most = faults > 0 ? std::optional(faults - 1) : std::nullopt;
    result.witness = std::move(*level.witness);
    return result;
  }
  result.at_most = ceiling;
  // "Any number" is certified as the greatest that can be asked.
  options.time_limit_seconds = deadline.as_limit();
  if (options.certifies() && result.unlimited())
    result.certified = solver::check_windows(windows, threat.with_faults(~0U), rule, options).certified;
  return result;
}

}  // namespace

RepeatingResult ask_repeating(const Snapshots& snapshots, const Inquiry& inquiry,
                              const Repetition& repetition, const SearchOptions& options) {
  if (!inquiry.is_about_faults())
    throw InputError(option::repeating() + " is about faults, and not about robustness");
  if (!options.checkpoint.empty()) throw InputError(option::repeating() + " cannot be saved in a checkpoint");
  solver::require_certifiable(options);
  const Threat threat = threat_of(inquiry);
  const Network& nodes = snapshots.nodes().network;
  require_exact_condition(inquiry.asks_verdict() ? threat : threat.with_faults(1), repetition);
  require_two_nodes(nodes);
  threat.require_fit(nodes);
  const Deadline deadline(options.time_limit_seconds, options.cancel);
  RepeatingResult result{inquiry.asks_verdict() ? Finding(under<CheckResult>(threat)) : nothing_known(threat),
                         repetition.memory.value_or(0),
                         repetition.rule.value_or(default_rule_under(nodes, threat)), snapshots.size()};
  try {
    const Windows windows(snapshots, result.memory, threat.model(), Watch(&deadline));
    result.windows = windows.all().size();
    result.rule = windows.rule_for(threat, repetition);
    SearchOptions rest = options;
    rest.time_limit_seconds = deadline.as_limit();
    result.finding = inquiry.asks_verdict()
                         ? Finding(solver::check_windows(windows, threat, result.rule, rest))
                         : most_faults(windows, threat, result.rule, rest, deadline);
  } catch (const OutOfTime&) {
    return result;
  }
  return result;
}

std::string repeating_dimacs(const Snapshots& snapshots, const Threat& threat, const Repetition& repetition) {
  require_exact_condition(threat, repetition);
  const Network& nodes = snapshots.nodes().network;
  threat.require_fit(nodes);
  const Windows windows(snapshots, repetition.memory.value_or(0), threat.model());
  const Rule rule = windows.rule_for(threat, repetition);
  solver::SplitFormula formula(nodes.node_count(), solver::fault_question(threat), Trust(threat.trusted()));
  for (const Network& window : windows.all())
    formula.add_round(window, solver::least_senders_to_move(threat, rule));
  return solver::dimacs_of(
      nodes, formula.cnf(),
      fmt::format("{}, {} repeating, memory {}, rule {}: unsatisfiable exactly when agreement is guaranteed",
                  solver::threat_comment(threat), counted(snapshots.size(), "snapshot"),
                  repetition.memory.value_or(0), to_string(rule)));
}

}  // namespace iabc
