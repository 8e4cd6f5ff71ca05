#include "harden/repair/polish.hpp"

#include <algorithm>
#include <set>

#include "core/support/random.hpp"
#include "harden/repair/draft.hpp"
#include "harden/repair/finalists.hpp"
#include "harden/repair/local_search.hpp"

namespace iabc::hardening {
namespace {

constexpr std::size_t idle_moves_for_each_link = 150;
constexpr std::size_t moves_for_each_jump = 10;
constexpr std::size_t gains_for_each_audit = 6;
constexpr int most_idle_descents = 4;
// Of the time that there is.
constexpr double audit_share = 0.1;
constexpr double descending_share = 0.8;

class Polish {
 public:
  Polish(Problem& problem, Stopwatch& stopwatch, const Deadline& deadline)
      : problem_(problem),
        descending_(deadline.within(descending_share * deadline.remaining_seconds())),
        random_(problem.options().search.seed, 8),
        draft_(problem),
        finalists_(problem, stopwatch, deadline, audit_share * deadline.remaining_seconds()) {
    // With a limit on rounds, a solution from elsewhere would be far too slow.
    if (problem.is_small() && !problem.options().rounds) jumps_.emplace(problem, Random(random_.bits()));
  }

  Choice run(Choice choice) && {
    finalists_.offer(choice);
    std::optional<Choice> start = std::move(choice);
    for (int idle = 0; start && idle < most_idle_descents && !descending_.passed();) {
      const bool leads = finalists_.offer(descend(std::move(*start)));
      idle = leads ? 0 : idle + 1;
      start = leads ? finalists_.leader() : jump_far();
    }
    return std::move(finalists_).winner();
  }

 private:
  std::optional<Choice> jump() {
    return jumps_ ? jumps_->find_another(problem_.cost_of(finalists_.leader()), descending_) : std::nullopt;
  }

  std::optional<Choice> jump_far() {
    std::optional<Choice> last;
    for (int count = 0; count < 5; ++count) {
      if (auto other = jump()) last = std::move(other);
    }
    return last;
  }

  /// Under the known attacks alone, which is quick.
  Choice descend(Choice best) {
    double least = finalists_.known_burden(best);
    std::set<Choice> seen;
    const std::size_t patience =
        std::min(idle_moves_for_each_link * best.size(), 8 * problem_.candidates().size());
    for (std::size_t idle = 0, gains = 0;
         idle < patience && gains < gains_for_each_audit && !descending_.passed(); ++idle) {
      std::optional<Choice> other = jumps_ && idle % moves_for_each_jump == 0 ? jump() : neighbour_of(best);
      if (!other) continue;
      std::ranges::sort(*other);
      if (!seen.insert(*other).second) continue;
      const double burden = finalists_.known_burden(*other);
      if (problem_.cost_of(*other) >= problem_.cost_of(best) && burden > 0.99 * least) continue;
      best = std::move(*other);
      least = burden;
      idle = 0;
      ++gains;
    }
    return best;
  }

  std::optional<Choice> neighbour_of(const Choice& choice) {
    draft_.assign(choice);
    // Few moves repay more than an average link's worth of extra length.
    const double most_length = problem_.length_of(choice) * (1 + 1.0 / static_cast<double>(choice.size()));
    const bool passes = move() && draft_.cost() <= problem_.cost_of(choice) &&
                        problem_.length_of(draft_.choice()) <= most_length &&
                        problem_.judge(draft_.choice(), 8, 1).verdict == Verdict::holds;
    return passes ? std::optional(draft_.choice()) : std::nullopt;
  }

  Link take_link() {
    const std::uint32_t candidate = draft_.choice()[random_.below(draft_.choice().size())];
    draft_.remove(candidate);
    const Link link = problem_.candidates()[candidate].link;
    return problem_.two_way() && random_.chance(0.5) ? Link{link.to, link.from} : link;
  }

  bool put_link(std::optional<std::uint32_t> candidate) {
    if (!candidate || !draft_.can_add(*candidate)) return false;
    draft_.add(*candidate);
    return true;
  }

  /// Gives a link another sender, the nearest of a few, or has two links trade theirs.
  bool move() {
    const Link link = take_link();
    if (!draft_.choice().empty() && (draft_.missing_links(link.from) > 0 || random_.chance(0.2))) {
      const Link other = take_link();
      return other.from != link.from && other.to != link.to &&
             put_link(draft_.offer_between(other.from, link.to)) &&
             put_link(draft_.offer_between(link.from, other.to));
    }
    const auto offers = problem_.offers_to(link.to);
    Problem::Offer nearest = offers[random_.below(offers.size())];
    for (std::uint64_t draws = random_.below(1 + offers.size() / 8); draws > 0; --draws) {
      const Problem::Offer offer = offers[random_.below(offers.size())];
      if (problem_.length(offer.candidate) < problem_.length(nearest.candidate)) nearest = offer;
    }
    return nearest.sender != link.from && put_link(nearest.candidate);
  }

  Problem& problem_;
  const Deadline descending_;
  Random random_;
  Draft draft_;
  Finalists finalists_;
  std::optional<LocalSearch> jumps_;
};

}  // namespace

Choice polish(Problem& problem, Stopwatch& stopwatch, Choice choice, const Deadline& deadline) {
  return choice.empty() ? choice : Polish(problem, stopwatch, deadline).run(std::move(choice));
}

}  // namespace iabc::hardening
