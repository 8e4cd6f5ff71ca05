#include <cmath>

#include "analysis/bounds.hpp"
#include "iabc/error.hpp"
#include "network/refusal.hpp"

namespace iabc {
namespace {

/// Above this a proved count is too slow to suggest, unless runs really take about as long.
constexpr std::uint64_t practical_rounds = 5000;

void offer_bound(RoundsResult& result, const char* name, const analysis::Count& count) {
  if (!result.proved_by.empty() && count.log10 >= result.proved_log10) return;
  result.proved_by = name;
  result.proved_log10 = count.log10;
  result.proved = count.exact;
}

}  // namespace

void RoundsQuestion::validate() const {
  if (!(epsilon > 0)) throw InputError("epsilon must be above 0");
  if (!(low <= high) || !std::isfinite(low) || !std::isfinite(high))
    throw InputError("the range must run from low to high");
}

RoundsResult rounds_needed(const Network& network, const RoundsQuestion& question,
                           const SearchOptions& options) {
  question.validate();
  require_two_nodes(network);
  const Deadline deadline(options.time_limit_seconds, options.cancel);
  RoundsResult result;
  SearchOptions search = options;
  search.time_limit_seconds *= 0.75;
  result.check = check(network, question.faults, Model::link, search);
  if (result.check.verdict != Verdict::holds) return result;

  analysis::add_paper_bound(network, question, result);
  const analysis::Count propagation = analysis::propagation_bound(network, question);
  result.propagation_log10 = propagation.log10;
  std::vector<std::vector<bool>> starts;
  if (auto one_round = analysis::one_round_rate(network, question.faults,
                                                deadline.within(deadline.remaining_seconds() / 2))) {
    result.one_round_rate = one_round->rate;
    if (one_round->rate < 1)
      offer_bound(result, "one-round rate",
                  analysis::rounds_for(question, 1, std::log(1.0L - one_round->rate)));
    starts.push_back(std::move(one_round->ones));
  }
  result.envelope_rounds =
      analysis::envelope_bound(network, question, deadline.within(deadline.remaining_seconds() / 2));
  if (const auto rounds = result.envelope_rounds)
    offer_bound(result, "envelope bound", {std::log10(std::max(static_cast<double>(*rounds), 1.0)), rounds});
  offer_bound(result, "propagation bound", propagation);
  if (result.paper_log10 == 0) offer_bound(result, "paper's bound", {0, 1});

  search.time_limit_seconds = std::min(deadline.remaining_seconds() / 4, 2.0);
  std::vector<bool>& weakest = starts.emplace_back(network.node_count());
  for (const NodeId node : tolerance(network, Model::link, search).witness.left) weakest[node] = true;
  result.worst_seen =
      analysis::worst_seen(network, question, std::move(starts), result.proved, options.seed, deadline);
  const std::uint64_t estimate = std::max<std::uint64_t>(2 * result.worst_seen, 1);
  result.suggested =
      result.proved && *result.proved <= std::max(practical_rounds, estimate) ? *result.proved : estimate;
  return result;
}

}  // namespace iabc
