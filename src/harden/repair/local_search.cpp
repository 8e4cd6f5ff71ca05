#include "harden/repair/local_search.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace iabc::hardening {
namespace {

constexpr std::uint32_t no_candidate = ~std::uint32_t{0};
/// Large networks look at a sample of the possible moves.
constexpr std::size_t offers_considered = 300;
constexpr std::size_t removals_considered = 40;
constexpr int links_shaken = 3;

}  // namespace

LocalSearch::LocalSearch(Problem& problem, Random random)
    : problem_(problem),
      random_(random),
      pool_(problem),
      draft_(problem),
      moved_at_(filled(problem.candidates().size(), std::uint64_t{0}, problem.watch())),
      degree_weights_(problem.size(), 1) {}

int LocalSearch::missing(NodeId node) const {
  const int offered = static_cast<int>(problem_.offers_to(node).size());
  return draft_.missing_links(node) - std::max(problem_.missing_links(node) - offered, 0);
}

void LocalSearch::run(const Deadline& deadline) {
  while (!deadline.passed() && !problem_.is_finished()) step();
}

std::optional<Choice> LocalSearch::find_another(Cost ceiling, const Deadline& deadline) {
  if (!std::exchange(ceiling_, ceiling)) restart_from(problem_.best().value_or(Choice()));
  for (int count = 0; count < links_shaken && !draft_.choice().empty(); ++count)
    toggle(draft_.choice()[random_.below(draft_.choice().size())], -1);
  is_solved_ = false;
  for (std::uint64_t steps = 0;
       !is_solved_ && steps < 200 * std::uint64_t{problem_.size()} && !deadline.passed(); ++steps)
    step();
  return is_solved_ ? std::optional(draft_.choice()) : std::nullopt;
}

float LocalSearch::price(std::uint32_t candidate) const {
  return static_cast<float>(problem_.costs().price(candidate)) *
         (ceiling_ ? 2 + problem_.length(candidate) : 1);
}

void LocalSearch::step() {
  ++steps_;
  std::vector<std::uint32_t> violated = pool_.violated();
  std::vector<NodeId> members;
  for (NodeId node = 0; node < problem_.size(); ++node) {
    if (missing(node) > 0) members.push_back(node);
  }
  if (violated.empty() && members.empty()) return consult_checker();
  for (const NodeId node : members) degree_weights_[node] += 1;
  pool_.penalise(violated);

  std::optional<std::uint32_t> cut;
  if (const std::size_t pick = random_.below(violated.size() + members.size()); pick < violated.size()) {
    cut = violated[pick];
    members.clear();
    for (NodeId node = 0; node < problem_.size(); ++node) {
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
  keep_limits(offer.value_or(no_candidate));

  // A search that has wandered far without success does better from the best solution.
  if (steps_ - last_success_ > 200 * std::uint64_t{problem_.size()})
    restart_from(problem_.best().value_or(Choice()));
}

void LocalSearch::keep_limits(std::uint32_t spared) {
  for (const bool incoming : {true, false}) {
    if (spared == no_candidate) break;
    const Link added = problem_.candidates()[spared].link;
    const NodeId node = incoming ? added.to : added.from;
    if ((incoming ? draft_.room_in(node) : draft_.room_out(node)) >= 0) continue;
    Choice crowding = draft_.choice();
    std::erase_if(crowding, [&](std::uint32_t candidate) {
      const auto [from, to] = problem_.candidates()[candidate].link;
      return candidate == spared ||
             ((incoming ? to : from) != node && !(problem_.two_way() && (incoming ? from : to) == node));
    });
    remove_cheapest(crowding, spared);
  }
  for (Watch watch = problem_.watch();
       !draft_.choice().empty() &&
       (ceiling_ ? draft_.cost() > *ceiling_ : !problem_.beats_best(draft_.cost()));
       watch.spend(1000))
    remove_cheapest(draft_.choice(), spared);
}

void LocalSearch::consult_checker() {
  const Judgement judgement = problem_.judge(draft_.choice(), turns_, random_.bits());
  if (judgement.verdict == Verdict::fails) {
    pool_.thin_out();
    return pool_.add(remedies_for(problem_.question(), judgement.roles), draft_.choice());
  }
  std::uint32_t spared = no_candidate;
  if (judgement.verdict == Verdict::holds) {
    least_cost_ = std::min(least_cost_, draft_.cost());
    is_solved_ = true;
    undecided_in_a_row_ = 0;
    last_success_ = steps_;
  } else {
    if (++undecided_in_a_row_ % 8 == 0) ++turns_;
    spared = static_cast<std::uint32_t>(random_.below(problem_.candidates().size()));
    if (!draft_.has(spared)) add(spared);
  }
  keep_limits(spared);
}

void LocalSearch::restart_from(const Choice& choice) {
  last_success_ = steps_;
  while (!draft_.choice().empty()) toggle(draft_.choice().back(), -1);
  for (const std::uint32_t candidate : choice) add(candidate);
}

float LocalSearch::degree_value(Link link, int least_missing) const {
  const auto value = [&](NodeId node) { return missing(node) >= least_missing ? degree_weights_[node] : 0; };
  return value(link.to) + (problem_.two_way() ? value(link.from) : 0);
}

std::optional<std::uint32_t> LocalSearch::best_offer(const std::vector<NodeId>& members,
                                                     std::optional<std::uint32_t> cut,
                                                     const std::vector<std::uint32_t>& violated) {
  std::optional<std::uint32_t> best;
  std::pair<float, std::uint64_t> best_rank;
  const auto consider = [&](NodeId member, const Problem::Offer& offer) {
    if (draft_.has(offer.candidate) || (cut && !pool_.enters(*cut, offer.sender, member))) return;
    const Candidate& candidate = problem_.candidates()[offer.candidate];
    const bool just_removed = moved_at_[offer.candidate] > 0 && moved_at_[offer.candidate] + 3 > steps_;
    const float gain =
        just_removed ? 0 : pool_.gain(candidate.link, violated) + degree_value(candidate.link, 1);
    const std::pair rank{gain / price(offer.candidate) / (draft_.can_add(offer.candidate) ? 1.0F : 2.0F),
                         random_.bits()};
    if (best && rank <= best_rank) return;
    best = offer.candidate;
    best_rank = rank;
  };
  std::size_t total = 0;
  for (const NodeId member : members) total += problem_.offers_to(member).size();
  for (std::size_t draw = 0; total > 2 * offers_considered && draw < offers_considered; ++draw) {
    const NodeId member = members[random_.below(members.size())];
    const auto offers = problem_.offers_to(member);
    if (!offers.empty()) consider(member, offers[random_.below(offers.size())]);
  }
  if (best) return best;
  for (const NodeId member : members) {
    for (const Problem::Offer& offer : problem_.offers_to(member)) consider(member, offer);
  }
  return best;
}

void LocalSearch::remove_cheapest(const Choice& among, std::uint32_t spared) {
  std::uint32_t worst = among[0];
  std::pair<float, std::uint64_t> least{std::numeric_limits<float>::infinity(), 0};
  const bool sample = among.size() > removals_considered;
  for (std::size_t draw = 0; draw < std::min(among.size(), removals_considered); ++draw) {
    const std::uint32_t candidate = among[sample ? random_.below(among.size()) : draw];
    if (candidate == spared) continue;
    const Link link = problem_.candidates()[candidate].link;
    const std::pair rank{(pool_.loss(link) + degree_value(link, 0)) / price(candidate), moved_at_[candidate]};
    if (rank < least) std::tie(least, worst) = std::pair(rank, candidate);
  }
  toggle(worst, -1);
}

void LocalSearch::toggle(std::uint32_t candidate, int step) {
  step > 0 ? draft_.add(candidate) : draft_.remove(candidate);
  moved_at_[candidate] = steps_;
  pool_.toggle(problem_.candidates()[candidate].link, step);
}

}  // namespace iabc::hardening
