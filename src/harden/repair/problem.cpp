#include "harden/repair/problem.hpp"

#include <algorithm>
#include <numeric>

#include "check/solver/schedule.hpp"
#include "core/network/geometry.hpp"

namespace iabc::hardening {
namespace {

constexpr int no_limit = 1 << 30U;

int degree_for(const Goal& goal, std::size_t size, bool may_double) {
  if (!may_double || !goal.threat.trusted().empty())
    return static_cast<int>(std::min<std::uint64_t>(goal.needed_degree, size));
  // Two nodes with fewer would be the two groups of a witness.
  const solver::Question& question = goal.question;
  return question.threshold + 1 + (question.relief == solver::Relief::links ? question.budget / 2 : 0);
}

}  // namespace

Problem::Problem(const Network& network, const Goal& goal, const HardenOptions& options)
    : given_(network),
      network_(goal.counts_repeats ? network : network.simple()),
      goal_(goal),
      trust_(goal.threat.trusted()),
      options_(options),
      may_double_(network.repeats() == Repeats::keep && goal.counts_repeats && goal.question.threshold > 0),
      needed_degree_(network.node_count() > 1 ? degree_for(goal, network.node_count(), may_double_) : 0),
      deadline_(options.search.time_limit_seconds, options.search.cancel),
      room_in_(room_for(true)),
      room_out_(room_for(false)),
      list_(usable_candidates()),
      costs_(list_.candidates, watch()) {
  list_offers();
  measure_lengths();
}

// In one array, since millions of small ones take a quarter of a second to free.
void Problem::list_offers() {
  Watch listing = watch();
  first_offer_.resize(size() + std::size_t{1});
  for (const Candidate& candidate : candidates()) {
    listing.spend(16);
    ++first_offer_[candidate.link.to];
    if (two_way()) ++first_offer_[candidate.link.from];
  }
  std::partial_sum(first_offer_.begin(), first_offer_.end(), first_offer_.begin());
  offers_ = filled(first_offer_.back(), Offer{}, watch());
  for (auto index = static_cast<std::uint32_t>(candidates().size()); index-- > 0;) {
    listing.spend(16);
    const Link link = candidates()[index].link;
    offers_[--first_offer_[link.to]] = {link.from, index};
    if (two_way()) offers_[--first_offer_[link.from]] = {link.to, index};
  }
}

std::vector<int> Problem::room_for(bool incoming) const {
  std::vector<int> room(
      size(), static_cast<int>(std::min<std::uint32_t>(options_.max_degree.value_or(no_limit), no_limit)));
  for (NodeId node = 0; node < size(); ++node) {
    for (const NodeId sender : given_.senders(node)) --room[incoming ? node : sender];
  }
  for (int& left : room) left = std::max(left, 0);
  return room;
}

std::uint64_t Problem::most_parallel() const {
  if (!may_double_) return 1;
  return std::uint64_t{1} + question().threshold +
         (question().relief == solver::Relief::links ? question().budget : 0);
}

CandidateList Problem::usable_candidates() const {
  CandidateList list =
      list_candidates(network_, options_, most_parallel(),
                      std::max<std::uint64_t>(goal_.core_size,
                                              std::uint64_t{1} + question().most_outside() + question().lost),
                      watch());
  std::erase_if(list.candidates, [&](const Candidate& candidate) {
    return room_out(candidate.link.from) == 0 || room_in(candidate.link.to) == 0;
  });
  return list;
}

void Problem::measure_lengths() {
  lengths_ = filled(candidates().size(), 1.0F, watch());
  if (network_.placement().coordinates == Coordinates::none) return;
  Watch measuring = watch();
  const auto length = [&](const Candidate& candidate) {
    measuring.spend(16);
    return distance(network_.placement(), candidate.link.from, candidate.link.to);
  };
  double mean = 0;
  double known = 0;
  for (const Candidate& candidate : candidates()) {
    if (const double own = length(candidate); std::isfinite(own)) mean += (own - mean) / ++known;
  }
  for (std::size_t index = 0; index < lengths_.size(); ++index) {
    if (const double share = length(candidates()[index]) / mean; std::isfinite(share))
      lengths_[index] = static_cast<float>(share);
  }
}

bool Problem::is_repeat(std::uint32_t candidate) const {
  const Link link = candidates()[candidate].link;
  return may_double_ &&
         (network_.has_link(link) || (candidate > 0 && candidates()[candidate - 1].link == link));
}

std::span<const Problem::Offer> Problem::offers_between(NodeId sender, NodeId node) const {
  return std::ranges::equal_range(offers_to(node), sender, {}, &Offer::sender);
}

Cost Problem::cost_of(const Choice& choice) const {
  Cost cost = 0;
  for (const std::uint32_t index : choice) cost += costs_[index];
  return cost;
}

double Problem::length_of(const Choice& choice) const {
  double total = 0;
  for (const std::uint32_t index : choice) total += lengths_[index];
  return total;
}

std::vector<Link> Problem::links_of(const Choice& choice) const {
  std::vector<Link> links;
  links.reserve(choice.size());
  for (const std::uint32_t index : choice) links.push_back(candidates()[index].link);
  return links;
}

Network Problem::network_with(const Choice& choice) const {
  const std::uint64_t steps = choice.empty() ? 0 : 8 * (choice.size() + network_.link_count());
  watch().spend(steps);
  const std::vector<Link> added = links_of(choice);
  watch().spend(steps);
  Network network = with_added_links(network_, added);
  watch().spend(steps);
  return network;
}

Choice Problem::every_candidate() const {
  Choice all(candidates().size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

bool Problem::fits(const Choice& choice) const {
  if (!options_.max_degree) return true;
  std::vector<int> in = room_in_;
  std::vector<int> out = room_out_;
  return std::ranges::all_of(links_of(choice), [&](Link link) {
    return --in[link.to] >= 0 && --(two_way() ? in : out)[link.from] >= 0;
  });
}

Judgement Problem::decide(const Network& trial, unsigned turns, std::uint64_t seed) const {
  SearchOptions search = options_.search;
  search.time_limit_seconds = deadline_.remaining_seconds();
  search.threads = 1;
  search.seed = seed;
  solver::Schedule schedule(trial, search, nullptr, trust_);
  const solver::Standing* standing = &schedule.advance(question());
  for (unsigned taken = 1;
       standing->verdict == Verdict::undecided && taken < turns && !schedule.deadline().passed(); ++taken)
    standing = &schedule.advance(question());
  return {standing->verdict, standing->solution};
}

Judgement Problem::judge(const Choice& choice, unsigned turns, std::uint64_t seed) {
  Judgement judgement = decide(network_with(choice), turns, seed);
  if (judgement.verdict == Verdict::holds && fits(choice)) {
    const std::lock_guard lock(mutex_);
    if (cost_of(choice) < best_cost_) {
      best_ = choice;
      best_cost_ = cost_of(choice);
      progress_seconds_ = deadline_.elapsed_seconds();
    }
  }
  return judgement;
}

std::optional<Choice> Problem::best() const {
  const std::lock_guard lock(mutex_);
  return best_;
}

Cost Problem::best_cost() const {
  const std::lock_guard lock(mutex_);
  return best_cost_;
}

Cost Problem::lower_bound() const {
  const std::lock_guard lock(mutex_);
  return std::min(lower_bound_, best_cost_);
}

void Problem::raise_lower_bound(Cost bound) {
  const std::lock_guard lock(mutex_);
  if (bound > lower_bound_) progress_seconds_ = deadline_.elapsed_seconds();
  lower_bound_ = std::max(lower_bound_, bound);
}

double Problem::progress_seconds() const {
  const std::lock_guard lock(mutex_);
  return progress_seconds_;
}

}  // namespace iabc::hardening
