#include "harden/polish.hpp"

#include <cmath>

#include "harden/draft.hpp"
#include "support/random.hpp"

namespace iabc::hardening {
namespace {

constexpr std::size_t idle_moves_for_each_link = 100;
constexpr std::size_t most_timings = 2000;

class Polish {
 public:
  Polish(Problem& problem, const Stopwatch& stopwatch, const Deadline& deadline)
      : problem_(problem),
        stopwatch_(stopwatch),
        deadline_(deadline),
        random_(problem.options().search.seed, 8),
        draft_(problem) {}

  Choice run(Choice best) && {
    draft_.assign(best);
    double least = burden();
    const std::size_t patience =
        std::min(idle_moves_for_each_link * best.size(), 8 * problem_.candidates().size());
    for (std::size_t idle = 0; idle < patience && timings_ < most_timings && !deadline_.passed(); ++idle) {
      // Few moves repay more than an average link's worth of extra length.
      const bool is_worth_a_try = move() && draft_.cost() <= problem_.cost_of(best) &&
                                  problem_.length_of(draft_.choice()) <=
                                      problem_.length_of(best) * (1 + 1.0 / static_cast<double>(best.size()));
      const double now = is_worth_a_try && problem_.judge(draft_.choice(), 8, 1).verdict == Verdict::holds
                             ? burden()
                             : HUGE_VAL;
      if (now < 0.999 * least && !deadline_.passed()) {
        least = now;
        best = draft_.choice();
        idle = 0;
      } else {
        draft_.assign(best);
      }
    }
    return best;
  }

 private:
  double burden() {
    ++timings_;
    return (stopwatch_.time(draft_.choice(), deadline_).blend + 1) *
           (problem_.length_of(draft_.choice()) + 1e-9);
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
    const auto& offers = problem_.offers_to(link.to);
    Problem::Offer nearest = offers[random_.below(offers.size())];
    for (std::uint64_t draws = random_.below(1 + offers.size() / 8); draws > 0; --draws) {
      const Problem::Offer offer = offers[random_.below(offers.size())];
      if (problem_.length(offer.candidate) < problem_.length(nearest.candidate)) nearest = offer;
    }
    return nearest.sender != link.from && put_link(nearest.candidate);
  }

  Problem& problem_;
  const Stopwatch& stopwatch_;
  const Deadline& deadline_;
  Random random_;
  Draft draft_;
  std::size_t timings_ = 0;
};

}  // namespace

Choice polish(Problem& problem, const Stopwatch& stopwatch, Choice choice, const Deadline& deadline) {
  return choice.empty() ? choice : Polish(problem, stopwatch, deadline).run(std::move(choice));
}

}  // namespace iabc::hardening
