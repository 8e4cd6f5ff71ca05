#include "harden/problem.hpp"

#include <algorithm>

#include "condition/requirements.hpp"
#include "solver/schedule.hpp"

namespace iabc::hardening {
namespace {

int degree_for(const Network& network, std::uint32_t faults, const HardenOptions& options, bool may_double) {
  const std::uint64_t f = faults;
  // Two nodes with fewer would be the two groups of a witness.
  if (may_double)
    return static_cast<int>(
        std::min<std::uint64_t>(options.model == Model::link ? f + (f + 2) / 2 : 2 * f + 1, max_links));
  if (f == 0)
    return options.lose > 0 && network.direction() == Direction::undirected
               ? static_cast<int>(options.lose) + 1
               : 0;
  return static_cast<int>(
      std::min<std::uint64_t>(needed_in_degree(options.model, faults) + options.lose, network.node_count()));
}

}  // namespace

Problem::Problem(const Network& network, std::uint32_t faults, const HardenOptions& options)
    : network_(links_that_count(network, options.model)),
      options_(options),
      question_(solver::fault_question(options.model, faults, options.lose)),
      may_double_(network.repeats() == Repeats::keep && !has_faulty_nodes(options.model) && faults > 0),
      needed_degree_(degree_for(network, faults, options, may_double_)),
      core_size_((faults == 0 ? 1 : least_nodes(options.model, faults)) + options.lose),
      deadline_(options.search.time_limit_seconds, options.search.cancel),
      list_(list_candidates(network_, options, may_double_ ? 2 * std::uint64_t{faults} + 1 : 1, core_size_)),
      offers_(network.node_count()) {
  for (std::uint32_t index = 0; index < candidates().size(); ++index) {
    const Link link = candidates()[index].link;
    offers_[link.to].push_back({link.from, index});
    if (two_way()) offers_[link.from].push_back({link.to, index});
  }
}

bool Problem::is_repeat(std::uint32_t candidate) const {
  const Link link = candidates()[candidate].link;
  return may_double_ &&
         (network_.has_link(link) || (candidate > 0 && candidates()[candidate - 1].link == link));
}

double Problem::cost_of(const Choice& choice) const {
  double cost = 0;
  for (const std::uint32_t index : choice) cost += candidates()[index].cost;
  return cost;
}

std::vector<Link> Problem::links_of(const Choice& choice) const {
  std::vector<Link> links;
  for (const std::uint32_t index : choice) links.push_back(candidates()[index].link);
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
  return {standing->verdict, remedies_for(question_, standing->solution)};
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
