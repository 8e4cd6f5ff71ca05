#include "iabc/trust.hpp"

#include <utility>

#include "check/repeating/sequence_search.hpp"
#include "core/network/refusal.hpp"
#include "core/threat/requirements.hpp"
#include "harden/trust/trust_search.hpp"

namespace iabc {
namespace {

/// The search for nodes gets all but a twentieth of the time.
template <class Judge>
TrustResult search_and_certify(const Network& links, const Threat& threat, const Judge& judge,
                               TrustOptions options) {
  const Deadline deadline(options.search.time_limit_seconds, options.search.cancel);
  SearchOptions final_check = std::exchange(options.search, without_certificate(options.search));
  options.search.time_limit_seconds *= 0.95;
  TrustResult result = hardening::search_for_trust(links, threat, judge, options);
  if (result.verdict != Verdict::holds || deadline.is_overdue()) return result;
  final_check.time_limit_seconds = deadline.within(std::max(deadline.elapsed_seconds(), 3.0)).as_limit();
  final_check.checkpoint.clear();
  const CheckResult last = judge(result.threat, certifying(final_check));
  if (last.verdict == Verdict::fails)
    throw std::logic_error("the final check refutes a choice of trusted nodes");
  result.certified = last.certified == true;
  return result;
}

}  // namespace

TrustResult harden_trust(const Network& network, const Threat& threat, const TrustOptions& options) {
  require_two_nodes(network);
  threat.require_fit(network);
  const Network& links = links_that_count(network, threat.model());
  return search_and_certify(
      links, threat,
      [&](const Threat& trial, const SearchOptions& search) { return check_under(links, trial, search); },
      options);
}

TrustResult harden_trust(const Snapshots& snapshots, const Threat& threat, const Repetition& repetition,
                         const TrustOptions& options) {
  require_exact_condition(threat, repetition);
  require_two_nodes(snapshots.nodes().network);
  threat.require_fit(snapshots.nodes().network);
  const std::uint32_t memory = repetition.memory.value_or(0);
  const Rule rule = repetition.rule.value_or(Rule::wmsr);
  const Deadline deadline(options.search.time_limit_seconds, options.search.cancel);
  TrustResult result{.threat = threat};
  try {
    const Windows windows(snapshots, memory, threat.model(), Watch(&deadline));
    TrustOptions rest = options;
    rest.search.time_limit_seconds = deadline.as_limit();
    const auto judge = [&](const Threat& trial, const SearchOptions& search) {
      return solver::check_windows(windows, trial, rule, search);
    };
    result = search_and_certify(windows.merged(), threat, judge, rest);
  } catch (const OutOfTime&) {
    result.ending =
        deadline.cancelled() ? HardenResult::Ending::interrupted : HardenResult::Ending::time_limit;
  }
  result.repetition = {memory, rule};
  return result;
}

}  // namespace iabc
