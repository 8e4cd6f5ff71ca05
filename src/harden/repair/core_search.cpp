#include "harden/repair/core_search.hpp"

#include <bit>

#include "harden/repair/growth.hpp"

namespace iabc::hardening {
namespace {

constexpr unsigned most_sides = 12;
constexpr int most_starts = 8;
constexpr unsigned confirming_turns = 80;
constexpr std::size_t nodes_for_each_remedy = 300;
constexpr std::size_t most_ends = 14;
constexpr int offers_for_each_end = 12;
constexpr std::int64_t effort_for_each_node = 20'000;

}  // namespace

CoreSearch::CoreSearch(Problem& problem, Random random)
    : problem_(problem),
      random_(random),
      draft_(problem),
      reach_(draft_, problem.question(),
             static_cast<int>(
                 std::max<std::uint64_t>(problem.most_parallel(), problem.network().most_parallel())),
             problem.watch()) {}

bool CoreSearch::begin() {
  const solver::Question& question = problem_.question();
  while (starts_++ < most_starts) {
    auto grown = grow_from_core(problem_, question.threshold + 1 + question.lost, random_);
    if (!grown) continue;
    proved_ = core_ = std::move(grown->core);
    draft_.assign(grown->choice);
    return true;
  }
  return false;
}

bool CoreSearch::is_sound(std::span<const NodeId> reached) {
  breaks_.assign(draft_.size(), 0);
  outside_.assign(draft_.size(), 0);
  rests_on_.assign(draft_.size(), 0);
  unsigned found = 0;
  std::int64_t effort = effort_for_each_node * draft_.size();
  return reach_.reaches_all(reached, effort, [&] {
    for (NodeId node = 0; node < draft_.size(); ++node) {
      breaks_[node] |= static_cast<Sides>(reach_.is_on_the_brink(node)) << found;
      rests_on_[node] |= static_cast<Sides>(reach_.is_held(node)) << found;
      outside_[node] |= static_cast<Sides>(reach_.counts_against(node)) << found;
    }
    return ++found < most_sides;
  });
}

// A link elsewhere may only make a large side a little smaller. Mending a very large network in that way
// takes too long.
int CoreSearch::bonus(Sides broken, NodeId node) const {
  return is_mended_ || !problem_.is_sampled()
             ? 0
             : static_cast<int>(most_sides) * std::popcount(broken & rests_on_[node]);
}

CoreSearch::Sides CoreSearch::broken_by(Link link) const {
  return (breaks_[link.to] & outside_[link.from]) |
         (problem_.two_way() ? breaks_[link.from] & outside_[link.to] : 0);
}

std::optional<std::uint32_t> CoreSearch::best_remedy(std::optional<std::uint32_t> barred) {
  std::vector<NodeId> ends;
  for (NodeId node = 0; node < draft_.size(); ++node) {
    if ((breaks_[node] != 0 || draft_.missing_links(node) > 0) && draft_.room_in(node) > 0)
      ends.push_back(node);
  }
  random_.shuffle(ends);
  const auto urgency = [&](NodeId node) {
    return std::popcount(breaks_[node]) + bonus(breaks_[node], node) +
           (draft_.missing_links(node) > 0 ? 2 : 0);
  };
  std::ranges::stable_sort(ends, std::greater<>(), urgency);
  // The second half is left to chance, since a link's other end is often of little urgency.
  for (std::size_t place = most_ends / 2; place < std::min(most_ends, ends.size()); ++place)
    std::swap(ends[place], ends[place + random_.below(ends.size() - place)]);
  ends.resize(std::min(ends.size(), most_ends));

  std::optional<std::uint32_t> best;
  std::pair<double, double> best_rank;
  const auto consider = [&](std::optional<std::uint32_t> candidate) {
    if (!candidate || candidate == barred || !draft_.can_add(*candidate)) return;
    const auto [from, to] = problem_.candidates()[*candidate].link;
    const bool back = problem_.two_way();
    const int gain = std::popcount(broken_by({from, to})) + bonus(breaks_[to] & outside_[from], to) +
                     (draft_.missing_links(to) > 0 ? 4 : 0) +
                     (back && draft_.missing_links(from) > 0 ? 4 : 0);
    const auto degree =
        static_cast<double>(std::max(draft_.receivers(from).size(), draft_.senders(to).size()) + 1);
    const std::pair rank{gain / problem_.costs().price(*candidate),
                         -(problem_.length(*candidate) + 0.05) * degree * (1 + random_.unit())};
    if (gain == 0 || (best && rank <= best_rank)) return;
    best = candidate;
    best_rank = rank;
  };
  for (const NodeId end : ends) {
    for (const NodeId other : ends) consider(draft_.offer_between(other, end));
    const auto offers = problem_.offers_to(end);
    for (int draw = 0; draw < offers_for_each_end && !offers.empty(); ++draw)
      consider(offers[random_.below(offers.size())].candidate);
  }
  for (std::size_t place = 0; !best && place < ends.size(); ++place) {
    for (const Problem::Offer& offer : problem_.offers_to(ends[place])) consider(offer.candidate);
  }
  return best;
}

// A large network cannot afford a new search for sides after every link.
bool CoreSearch::mend() {
  const std::size_t most = 1 + draft_.size() / nodes_for_each_remedy;
  for (std::size_t added = 0; added < most && !problem_.deadline().passed(); ++added) {
    const auto remedy = best_remedy(std::nullopt);
    if (!remedy) return added > 0;
    const Sides broken = broken_by(problem_.candidates()[*remedy].link);
    for (Sides& sides : breaks_) sides &= ~broken;
    draft_.add(*remedy);
  }
  return true;
}

// Swaps at equal cost move the slack about, until some link is not missed.
void CoreSearch::swap_links() {
  const std::uint32_t taken = draft_.choice()[random_.below(draft_.choice().size())];
  const Link link = problem_.candidates()[taken].link;
  if (is_in_core(link.from) && is_in_core(link.to)) return;
  const Cost before = draft_.cost();
  draft_.remove(taken);
  if (is_sound(core_)) return;
  if (const auto remedy = best_remedy(taken)) {
    draft_.add(*remedy);
    std::int64_t effort = effort_for_each_node * draft_.size();
    if (draft_.cost() <= before && reach_.reaches_all(core_, effort, [] { return false; })) return;
    draft_.remove(*remedy);
  }
  draft_.add(taken);
}

bool CoreSearch::run(const Deadline& deadline) {
  while (!is_mended_ && !deadline.passed()) {
    if (core_.empty() && !begin()) return false;
    is_mended_ = is_sound(proved_);
    proved_ = reach_.proved();
    if (!is_mended_ && !mend()) core_.clear();
  }
  while (!deadline.passed() && !draft_.choice().empty() && !problem_.is_finished()) swap_links();
  if (is_mended_ && draft_.cost() < shown_ && problem_.beats_best(draft_.cost()) &&
      problem_.deadline().elapsed_seconds() >= show_at_seconds_) {
    shown_ = draft_.cost();
    const Deadline clock;
    problem_.judge(draft_.choice(), confirming_turns, 1);
    show_at_seconds_ = problem_.deadline().elapsed_seconds() + clock.elapsed_seconds();
  }
  return true;
}

}  // namespace iabc::hardening
