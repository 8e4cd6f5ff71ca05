#include "harden/problem.hpp"

#include <algorithm>
#include <cmath>

#include "condition/requirements.hpp"
#include "iabc/error.hpp"
#include "network/geometry.hpp"
#include "network/refusal.hpp"
#include "solver/schedule.hpp"
#include "support/random.hpp"

namespace iabc::hardening {
namespace {

/// Above this, all pairs are too many to list.
constexpr std::size_t most_nodes_for_all_pairs = 1500;

}  // namespace

Problem::Problem(const Network& network, std::uint32_t faults, const HardenOptions& options)
    : network_(network),
      options_(options),
      question_(solver::fault_question(options.model, faults)),
      needed_degree_(static_cast<int>(
          std::min<std::uint64_t>(needed_in_degree(options.model, faults), network.node_count()))),
      core_size_(faults == 0 ? 1 : least_nodes(options.model, faults)),
      deadline_(options.search.time_limit_seconds, options.search.cancel),
      offers_(network.node_count()) {
  list_candidates();
  for (Candidate& candidate : candidates_) {
    Link& link = candidate.link;
    if (std::max(link.from, link.to) >= network.node_count()) throw InputError("a candidate names no node");
    if (!(candidate.cost >= 0) || !std::isfinite(candidate.cost))
      throw InputError("a cost must be 0 or more");
    if (two_way() && link.from > link.to) std::swap(link.from, link.to);
  }
  std::erase_if(candidates_, [&](const Candidate& candidate) {
    const Link link = candidate.link;
    const bool too_far =
        options.candidates && options.max_distance &&
        !(distance(network.placement(), link.from, link.to) <= *options.max_distance * (1 + 1e-12));
    return too_far || link.from == link.to || network.has_link(link);
  });
  std::ranges::sort(candidates_, {},
                    [](const Candidate& candidate) { return std::pair(candidate.link, candidate.cost); });
  candidates_.erase(std::ranges::unique(candidates_, {}, &Candidate::link).begin(), candidates_.end());
  for (std::uint32_t index = 0; index < candidates_.size(); ++index) {
    const Link link = candidates_[index].link;
    offers_[link.to].push_back({link.from, index});
    if (two_way()) offers_[link.from].push_back({link.to, index});
  }
}

void Problem::list_candidates() {
  const Placement& placement = network_.placement();
  if (options_.max_distance && placement.coordinates == Coordinates::none)
    refuse(network_, "--max-distance needs nodes with coordinates, and this network has none");
  if (options_.max_distance && !(*options_.max_distance >= 0))
    throw InputError("--max-distance must be 0 or more");
  const auto offer_pair = [&](Link link) {
    candidates_.push_back({link, 1});
    if (!two_way()) candidates_.push_back({{link.to, link.from}, 1});
  };
  if (options_.candidates) {
    candidates_ = *options_.candidates;
  } else if (options_.max_distance) {
    for (const Link link : pairs_within(placement, *options_.max_distance)) offer_pair(link);
  } else if (network_.node_count() > most_nodes_for_all_pairs) {
    sample_candidates();
  } else {
    for (NodeId to = 0; to < network_.node_count(); ++to) {
      for (NodeId from = 0; from < to; ++from) offer_pair({from, to});
    }
  }
}

// The first few nodes are offered to everyone, so that a core can always be grown.
void Problem::sample_candidates() {
  sampled_ = true;
  Random random(options_.search.seed);
  const auto size = static_cast<NodeId>(network_.node_count());
  const auto core = static_cast<NodeId>(std::min<std::uint64_t>(size, core_size_));
  for (NodeId to = 0; to < size; ++to) {
    for (NodeId from = 0; from < core + std::min<NodeId>(64, 1'000'000 / size); ++from) {
      candidates_.push_back({{from < core ? from : static_cast<NodeId>(random.below(size)), to}, 1});
    }
  }
}

double Problem::cost_of(const Choice& choice) const {
  double cost = 0;
  for (const std::uint32_t index : choice) cost += candidates_[index].cost;
  return cost;
}

std::vector<Link> Problem::links_of(const Choice& choice) const {
  std::vector<Link> links;
  for (const std::uint32_t index : choice) links.push_back(candidates_[index].link);
  return links;
}

Judgement Problem::judge(const Choice& choice, unsigned turns, std::uint64_t seed) {
  const Network trial = with_added_links(network_, links_of(choice));
  SearchOptions search = options_.search;
  search.time_limit_seconds = deadline_.remaining_seconds();
  search.threads = 1;
  search.seed = seed;
  solver::Schedule schedule(trial, search, nullptr);
  const solver::Standing* standing = &schedule.advance(question_);
  while (standing->verdict == Verdict::undecided && standing->turns < turns && !schedule.deadline().passed())
    standing = &schedule.advance(question_);
  if (standing->verdict == Verdict::holds) {
    const std::lock_guard lock(mutex_);
    if (cost_of(choice) < best_cost_) {
      best_ = choice;
      best_cost_ = cost_of(choice);
    }
  }
  return {standing->verdict,
          {standing->solution, question_.relief == solver::Relief::links ? question_.budget + 1 : 1}};
}

std::optional<Choice> Problem::best() const {
  const std::lock_guard lock(mutex_);
  return best_;
}

double Problem::best_cost() const {
  const std::lock_guard lock(mutex_);
  return best_cost_;
}

double Problem::lower_bound() const {
  const std::lock_guard lock(mutex_);
  return std::min(lower_bound_, best_cost_);
}

void Problem::raise_lower_bound(double bound) {
  const std::lock_guard lock(mutex_);
  lower_bound_ = std::max(lower_bound_, bound);
}

}  // namespace iabc::hardening
