#include "iabc/harden.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "condition/requirements.hpp"
#include "harden/local_search.hpp"
#include "harden/prover.hpp"
#include "iabc/error.hpp"
#include "network/parallel.hpp"
#include "support/workers.hpp"

namespace iabc {
namespace hardening {
namespace {

constexpr unsigned any_effort = ~0U;

Choice every_candidate(const Problem& problem) {
  Choice all(problem.candidates().size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// Looks for any solution at all. Returns false if there is none.
bool find_first_solution(Problem& problem) {
  const bool has_core = problem.network().node_count() >= problem.core_size();
  if (!has_core && !problem.may_double()) return problem.judge({}, any_effort, 1).verdict == Verdict::holds;
  if (problem.judge({}, 16, 1).verdict == Verdict::holds) return true;
  if (const auto grown = has_core ? grow_from_core(problem) : std::nullopt) problem.judge(*grown, 24, 1);
  // Links only help, so if all of them together fail, nothing works.
  return problem.best() || (has_core && problem.is_unrestricted()) ||
         problem.judge(every_candidate(problem), any_effort, 1).verdict != Verdict::fails ||
         problem.is_sampled();
}

void improve(Problem& problem, const SearchOptions& options) {
  Workers workers(options.threads);
  std::vector<LocalSearch> searches;
  std::optional<Prover> prover;
  bool proving = Prover::suits(problem);
  for (double slice_seconds = 0.02; !problem.is_finished() && !problem.candidates().empty();
       slice_seconds = std::min(2 * slice_seconds, 0.5)) {
    while (searches.size() < workers.count())
      searches.emplace_back(problem, Random(options.seed, searches.size()));
    workers.for_each(searches.size(), [&](std::size_t job) {
      // The last thread gives half of its time to the lower bound.
      const bool proves = job + 1 == searches.size() && proving;
      searches[job].run(problem.deadline().within(proves ? slice_seconds : 2 * slice_seconds));
      if (!proves || problem.is_finished() || !problem.best()) return;
      if (!prover) prover.emplace(problem);
      proving = prover->run(problem.deadline().within(slice_seconds));
    });
    if (options.on_progress) {
      options.on_progress(fmt::format("{:.0f} s: best so far {:g}, lower bound {:g}",
                                      problem.deadline().elapsed_seconds(), problem.best_cost(),
                                      problem.lower_bound()));
    }
  }
}

}  // namespace
}  // namespace hardening

Network with_added_links(const Network& network, const std::vector<Link>& added) {
  std::vector<Link> links = listed_links(network);
  links.insert(links.end(), added.begin(), added.end());
  return network.with_links(std::move(links), network.direction());
}

HardenResult harden(const Network& network, std::uint32_t faults, const HardenOptions& options) {
  if (network.node_count() == 0) throw InputError("the network has no nodes");
  require_survivors(network, options.lose);
  hardening::Problem problem(network, faults, options);
  HardenResult result;
  result.model = options.model;
  result.faults = faults;
  result.lose = options.lose;
  if (!hardening::find_first_solution(problem)) {
    const Network fullest = with_added_links(network, problem.links_of(hardening::every_candidate(problem)));
    result.witness = check_with_losses(fullest, faults, options.lose, options.model, options.search).witness;
    result.verdict = result.witness ? Verdict::fails : Verdict::undecided;
    return result;
  }
  problem.raise_lower_bound(hardening::counting_bound(problem));
  hardening::improve(problem, options.search);
  result.lower_bound = problem.lower_bound();
  if (const auto best = problem.best()) {
    result.verdict = Verdict::holds;
    result.added = problem.links_of(*best);
    std::ranges::sort(result.added);
    result.cost = problem.best_cost();
    result.optimal = !problem.beats_best(result.lower_bound);
    if (result.optimal) result.lower_bound = result.cost;
  }
  return result;
}

}  // namespace iabc
