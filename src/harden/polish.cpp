#include "harden/polish.hpp"

#include <cmath>
#include <set>

#include "harden/draft.hpp"
#include "harden/local_search.hpp"
#include "support/random.hpp"

namespace iabc::hardening {
namespace {

constexpr std::size_t idle_moves_for_each_link = 150;
/// Up to here, the search over cuts finds other solutions quickly.
constexpr NodeId most_nodes_for_jumps = 80;
constexpr std::size_t moves_for_each_jump = 10;
/// Of the time that there is.
constexpr double audit_share = 0.1;

class Polish {
 public:
  Polish(Problem& problem, Stopwatch& stopwatch, const Deadline& deadline)
      : problem_(problem),
        stopwatch_(stopwatch),
        deadline_(deadline),
        random_(problem.options().search.seed, 8),
        draft_(problem),
        audit_seconds_(audit_share * deadline.remaining_seconds()) {}

  Choice run(Choice choice) && {
    best_ = std::move(choice);
    least_ = audited_burden(best_);
    // With a limit on rounds, a solution from elsewhere would be far too slow.
    std::optional<LocalSearch> jumps;
    if (problem_.size() <= most_nodes_for_jumps && !problem_.options().rounds)
      jumps.emplace(problem_, Random(random_.bits()));
    const std::size_t patience =
        std::min(idle_moves_for_each_link * best_.size(), 8 * problem_.candidates().size());
    for (std::size_t idle = 0; idle < patience && !deadline_.passed(); ++idle) {
      draft_.assign(best_);
      std::optional<Choice> other;
      if (jumps && idle % moves_for_each_jump == 0) {
        other = jumps->find_another(draft_.cost(), deadline_);
      } else if (move() && is_worth_judging() &&
                 problem_.judge(draft_.choice(), 8, 1).verdict == Verdict::holds) {
        other = draft_.choice();
      }
      if (other && improves(std::move(*other))) idle = 0;
    }
    return std::move(best_);
  }

 private:
  /// Few moves repay more than an average link's worth of extra length.
  bool is_worth_judging() const {
    return draft_.cost() <= problem_.cost_of(best_) &&
           problem_.length_of(draft_.choice()) <=
               problem_.length_of(best_) * (1 + 1.0 / static_cast<double>(best_.size()));
  }

  double burden(const Choice& choice, double rounds) const {
    return (rounds + 1) * (problem_.length_of(choice) + 1e-9);
  }
  double known_burden(const Choice& choice) const {
    return burden(choice, stopwatch_.time(choice, deadline_).rounds);
  }

  /// Other links may leave a bottleneck that none of the known attacks finds.
  double audited_burden(const Choice& choice) {
    const Speed speed = stopwatch_.audit(choice, deadline_.within(audit_seconds_), false);
    return std::max(burden(choice, static_cast<double>(speed.worst_seen)), known_burden(choice));
  }

  bool improves(Choice other) {
    std::ranges::sort(other);
    if (!seen_.insert(other).second) return false;
    const bool is_cheaper = problem_.cost_of(other) < problem_.cost_of(best_);
    if (!is_cheaper && known_burden(other) > 0.97 * least_) return false;
    const double now = audited_burden(other);
    if (!is_cheaper && (now >= least_ || deadline_.passed())) return false;
    least_ = now;
    best_ = std::move(other);
    return true;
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
  Stopwatch& stopwatch_;
  const Deadline& deadline_;
  Random random_;
  Draft draft_;
  double audit_seconds_;
  Choice best_;
  double least_ = 0;
  std::set<Choice> seen_;
};

}  // namespace

Choice polish(Problem& problem, Stopwatch& stopwatch, Choice choice, const Deadline& deadline) {
  return choice.empty() ? choice : Polish(problem, stopwatch, deadline).run(std::move(choice));
}

}  // namespace iabc::hardening
