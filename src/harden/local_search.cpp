#include "harden/local_search.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace iabc::hardening {
namespace {

constexpr std::uint32_t no_candidate = ~std::uint32_t{0};
/// Large networks look at a sample of the possible moves.
constexpr std::size_t offers_considered = 300;
constexpr std::size_t removals_considered = 40;
constexpr std::size_t most_nodes_without_hubs = 150;

}  // namespace

LocalSearch::LocalSearch(Problem& problem, Random random)
    : problem_(problem),
      random_(random),
      pool_(problem),
      chosen_(problem.candidates().size()),
      moved_at_(problem.candidates().size()),
      degree_weights_(problem.network().node_count(), 1) {
  for (NodeId node = 0; node < problem.network().node_count(); ++node) {
    missing_.push_back(std::min(problem.needed_degree() - static_cast<int>(problem.network().in_degree(node)),
                                static_cast<int>(problem.offers_to(node).size())));
  }
  if (missing_.size() > most_nodes_without_hubs) adopt_hubs();
}

void LocalSearch::run(const Deadline& deadline) {
  while (!deadline.passed() && !problem_.is_finished()) step();
}

void LocalSearch::step() {
  ++steps_;
  std::vector<std::uint32_t> violated = pool_.violated();
  std::vector<NodeId> members;
  for (NodeId node = 0; node < missing_.size(); ++node) {
    if (missing_[node] > 0) members.push_back(node);
  }
  if (violated.empty() && members.empty()) return consult_checker();
  for (const NodeId node : members) degree_weights_[node] += 1;
  pool_.penalise(violated);

  std::optional<std::uint32_t> cut;
  if (const std::size_t pick = random_.below(violated.size() + members.size()); pick < violated.size()) {
    cut = violated[pick];
    members.clear();
    for (NodeId node = 0; node < missing_.size(); ++node) {
      if (pool_.is_member(*cut, node)) members.push_back(node);
    }
  } else {
    members = {members[pick - violated.size()]};
  }
  if (violated.size() > 200) {
    random_.shuffle(violated);
    violated.resize(200);
  }
  const auto offer = best_offer(members, cut, violated);
  if (offer) add(*offer);
  while (!choice_.empty() && !problem_.beats_best(problem_.cost_of(choice_)))
    remove_cheapest(offer.value_or(no_candidate));

  // A search that has wandered far without success does better from the best solution.
  if (steps_ - last_success_ > 200 * missing_.size()) restart_from(problem_.best().value_or(choice_));
}

void LocalSearch::consult_checker() {
  const Judgement judgement = problem_.judge(choice_, turns_, random_.bits());
  if (judgement.verdict == Verdict::fails) {
    pool_.thin_out();
    return pool_.add(judgement.remedies, choice_);
  }
  std::uint32_t spared = no_candidate;
  if (judgement.verdict == Verdict::holds) {
    undecided_in_a_row_ = 0;
    last_success_ = steps_;
  } else {
    if (hubs_.empty()) return adopt_hubs();
    if (++undecided_in_a_row_ % 16 == 0) ++turns_;
    spared =
        offer_from(hubs_[random_.below(hubs_.size())], static_cast<NodeId>(random_.below(missing_.size())))
            .value_or(static_cast<std::uint32_t>(random_.below(chosen_.size())));
    if (!chosen_[spared]) add(spared);
  }
  while (!choice_.empty() && !problem_.beats_best(problem_.cost_of(choice_))) remove_cheapest(spared);
}

// Links strewn at random make a large network hard to confirm. Links to a few hubs make it easy.
void LocalSearch::adopt_hubs() {
  hubs_.resize(missing_.size());
  std::iota(hubs_.begin(), hubs_.end(), 0);
  if (!problem_.is_sampled())
    std::ranges::stable_sort(hubs_, std::greater<>(),
                             [&](NodeId node) { return problem_.network().in_degree(node); });
  hubs_.resize(
      std::min<std::size_t>(hubs_.size(), problem_.question().most_outside() + 1 + problem_.question().lost));
  restart_from({});
}

std::optional<std::uint32_t> LocalSearch::offer_from(NodeId sender, NodeId node) const {
  const auto& offers = problem_.offers_to(node);
  const auto found = std::ranges::lower_bound(offers, sender, {}, &Problem::Offer::sender);
  return found != offers.end() && found->sender == sender ? std::optional(found->candidate) : std::nullopt;
}

void LocalSearch::restart_from(const Choice& choice) {
  last_success_ = steps_;
  for (const std::uint32_t candidate : std::exchange(choice_, {})) toggle(candidate, -1);
  for (const std::uint32_t candidate : choice) add(candidate);
}

float LocalSearch::degree_value(Link link, int least_missing) const {
  const auto value = [&](NodeId node) { return missing_[node] >= least_missing ? degree_weights_[node] : 0; };
  return value(link.to) + (problem_.two_way() ? value(link.from) : 0);
}

std::optional<std::uint32_t> LocalSearch::best_offer(const std::vector<NodeId>& members,
                                                     std::optional<std::uint32_t> cut,
                                                     const std::vector<std::uint32_t>& violated) {
  std::optional<std::uint32_t> best;
  std::pair<float, std::uint64_t> best_rank;
  const auto consider = [&](NodeId member, const Problem::Offer& offer) {
    if (chosen_[offer.candidate] || (cut && !pool_.enters(*cut, offer.sender, member))) return;
    const Candidate& candidate = problem_.candidates()[offer.candidate];
    const bool just_removed = moved_at_[offer.candidate] > 0 && moved_at_[offer.candidate] + 3 > steps_;
    const float gain =
        just_removed ? 0 : pool_.gain(candidate.link, violated) + degree_value(candidate.link, 1);
    const std::pair rank{gain / static_cast<float>(candidate.cost + 1e-9), random_.bits()};
    if (best && rank <= best_rank) return;
    best = offer.candidate;
    best_rank = rank;
  };
  for (const NodeId hub : hubs_) {
    for (const NodeId member : members) {
      const bool mends = !cut || pool_.excess(*cut, member) >= 0;
      if (const auto candidate = mends ? offer_from(hub, member) : std::nullopt)
        consider(member, {hub, *candidate});
    }
    if (best && best_rank.first > 0) return best;
  }
  std::size_t total = 0;
  for (const NodeId member : members) total += problem_.offers_to(member).size();
  for (std::size_t draw = 0; total > 2 * offers_considered && draw < offers_considered; ++draw) {
    const NodeId member = members[random_.below(members.size())];
    const auto& offers = problem_.offers_to(member);
    if (!offers.empty()) consider(member, offers[random_.below(offers.size())]);
  }
  if (best) return best;
  for (const NodeId member : members) {
    for (const Problem::Offer& offer : problem_.offers_to(member)) consider(member, offer);
  }
  return best;
}

void LocalSearch::remove_cheapest(std::uint32_t spared) {
  std::size_t worst = 0;
  std::pair<float, std::uint64_t> least{std::numeric_limits<float>::infinity(), 0};
  const bool sample = choice_.size() > removals_considered;
  for (std::size_t draw = 0; draw < std::min(choice_.size(), removals_considered); ++draw) {
    const std::size_t index = sample ? random_.below(choice_.size()) : draw;
    if (choice_[index] == spared) continue;
    const Candidate& candidate = problem_.candidates()[choice_[index]];
    const std::pair rank{(pool_.loss(candidate.link) + degree_value(candidate.link, 0)) /
                             static_cast<float>(candidate.cost + 1e-9),
                         moved_at_[choice_[index]]};
    if (rank < least) std::tie(least, worst) = std::pair(rank, index);
  }
  toggle(choice_[worst], -1);
  choice_[worst] = choice_.back();
  choice_.pop_back();
}

void LocalSearch::add(std::uint32_t candidate) {
  choice_.push_back(candidate);
  toggle(candidate, 1);
}

void LocalSearch::toggle(std::uint32_t candidate, int step) {
  const Link link = problem_.candidates()[candidate].link;
  chosen_[candidate] = step > 0;
  moved_at_[candidate] = steps_;
  missing_[link.to] -= step;
  if (problem_.two_way()) missing_[link.from] -= step;
  pool_.toggle(link, step);
}

}  // namespace iabc::hardening
