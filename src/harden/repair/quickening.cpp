#include "harden/repair/quickening.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/workers.hpp"
#include "harden/repair/draft.hpp"
#include "harden/repair/patience.hpp"

namespace iabc::hardening {
namespace {

constexpr std::size_t most_tried = 12;
/// So many swaps in a row without a cheaper choice end the search, whatever the time limit.
constexpr int most_idle_swaps = 2000;
constexpr double seconds_for_a_step = 0.15;
constexpr double most_audit_seconds = 8;
/// On a small network, that is time for about ten swaps.
constexpr double idle_seconds_if_small = 1.5;

class Quickening {
 public:
  Quickening(Problem& problem, Stopwatch& stopwatch, const Deadline& deadline)
      : problem_(problem),
        stopwatch_(stopwatch),
        deadline_(deadline),
        limit_(problem.options().rounds.value_or(0)),
        workers_(problem.options().search.threads),
        random_(problem.options().search.seed, 7),
        draft_(problem) {}

  Quickened run(const Choice& start) && {
    const Cost floor = problem_.cost_of(start);
    draft_.assign(start);
    audit(false);
    if (seems_quick_enough()) audit(needs_proof());
    for (int idle = 0; !(best_.meets_limit && problem_.cost_of(best_.choice) <= floor); ++idle) {
      best_.ending =
          ending_of(problem_, deadline_, best_.meets_limit ? std::optional(progress_seconds_) : std::nullopt);
      if ((idle > most_idle_swaps || has_stalled_early()) && best_.meets_limit)
        best_.ending = HardenResult::Ending::stalled;
      if (best_.ending != HardenResult::Ending::finished || !step()) break;
      // Once an audit has refused what was left, links come back until one passes.
      if (best_.meets_limit && idle <= 1 && seems_quick_enough()) drop_spare_links(floor);
      if (seems_quick_enough() && audit(needs_proof(), !has_little_hope())) idle = 0;
      report();
    }
    if (!best_.meets_limit && !deadline_.passed()) audit(timing_.rounds <= static_cast<double>(limit_));
    return std::move(best_);
  }

 private:
  /// A draft that is two links short of the best may still gain by adding one.
  bool has_stalled_early() const {
    return problem_.is_small() && problem_.options().until_stalled &&
           problem_.deadline().elapsed_seconds() > progress_seconds_ + idle_seconds_if_small &&
           draft_.choice().size() + 1 >= best_.choice.size();
  }
  /// If no choice meets the limit, the answer gives the quickest, which takes audits that go to their end.
  bool has_little_hope() const {
    return !best_.meets_limit &&
           deadline_.elapsed_seconds() > std::min(deadline_.remaining_seconds() / 2, 20.0);
  }
  bool is_cheaper() const { return !best_.meets_limit || draft_.cost() < problem_.cost_of(best_.choice); }
  bool needs_proof() const { return 2 * timing_.rounds * shortfall_ > static_cast<double>(limit_) + 1; }
  bool seems_quick_enough() const {
    return is_cheaper() && (!needs_proof() || timing_.rounds * proof_ratio_ <= static_cast<double>(limit_));
  }

  /// Whether it was an improvement. Most audits refuse their draft, and the first slow run is enough for
  /// that.
  bool audit(bool with_proof, bool may_end_early = false) {
    const Deadline share =
        deadline_.within(std::min(most_audit_seconds, deadline_.remaining_seconds() * 0.8));
    const std::uint64_t too_slow =
        may_end_early ? limit_ / (with_proof ? 1 : 2) + 1 : analysis::never_too_slow;
    const Speed speed = stopwatch_.audit(draft_.choice(), share, with_proof, too_slow);
    // A search that had to hurry may have missed the slow runs.
    const bool passes = meets(speed, limit_) && !deadline_.passed();
    const bool improves = passes ? is_cheaper() : speed.worst_seen < too_slow && is_quickest_yet(speed);
    if (improves) {
      best_ = {draft_.choice(), speed, passes};
      progress_seconds_ = problem_.deadline().elapsed_seconds();
    }
    is_audited_ = true;
    time_draft();
    shortfall_ = std::clamp(over_timing(speed.worst_seen), 1.0, 1.25);
    if (with_proof) expect_of_proofs(speed, passes);
    return improves;
  }

  bool is_quickest_yet(const Speed& speed) const {
    if (best_.meets_limit) return false;
    return !is_audited_ ||
           (speed.agreed && (!best_.speed.agreed || speed.worst_seen < best_.speed.worst_seen));
  }

  /// Also sees how many changes a step can afford to try.
  void time_draft() {
    const Deadline clock;
    timing_ = stopwatch_.time(draft_.choice(), deadline_);
    const double affordable = seconds_for_a_step * workers_.count() / (clock.elapsed_seconds() + 1e-6);
    tried_ = std::clamp<std::size_t>(static_cast<std::size_t>(affordable), 1, most_tried);
  }

  double over_timing(std::uint64_t rounds) const {
    return static_cast<double>(rounds) / (timing_.rounds + 1e-9);
  }

  /// A guarantee comes closer to the worst seen as links are added, so a miss only raises the ratio by a
  /// step.
  void expect_of_proofs(const Speed& speed, bool passes) {
    constexpr double without_proof = 3;
    const double most = passes ? 2 : 1.2 * proof_ratio_;
    proof_ratio_ = speed.proved ? std::clamp(over_timing(*speed.proved), 1.0, most) : without_proof;
  }

  /// False if no link is left to add.
  bool step() {
    const bool may_add = is_cheaper();
    const std::optional<std::uint32_t> added = may_add ? add_link() : std::nullopt;
    if (may_add && !added) return best_.meets_limit && drop_link(std::nullopt);
    while (!is_cheaper() && !deadline_.passed()) {
      if (!drop_link(added) && !drop_link(std::nullopt)) return false;
    }
    return true;
  }

  /// An audit costs as much as several steps, so all links that seem to be spare go before it.
  void drop_spare_links(Cost floor) {
    while (draft_.cost() > floor && !deadline_.passed()) {
      const Timing before = timing_;
      if (!drop_link(std::nullopt)) return;
      // The audit will find slower runs than the known attacks, so a tenth is kept in hand.
      if (2 * timing_.rounds * shortfall_ <= 0.9 * static_cast<double>(limit_)) continue;
      draft_.add(std::exchange(dropped_, std::nullopt).value());
      timing_ = before;
      return;
    }
  }

  std::vector<Timing> time_each(const Choice& changes) {
    std::vector<Timing> timings(changes.size());
    workers_.for_each(changes.size(), [&](std::size_t index) {
      Choice choice = draft_.choice();
      if (std::erase(choice, changes[index]) == 0) choice.push_back(changes[index]);
      timings[index] = stopwatch_.time(choice, deadline_);
    });
    return timings;
  }

  std::optional<std::uint32_t> add_link() {
    const std::vector<double> promise = stopwatch_.promise(draft_.choice(), timing_.slowest);
    std::vector<std::pair<double, std::uint32_t>> ranked;
    for (std::uint32_t candidate = 0; candidate < promise.size(); ++candidate) {
      if (draft_.can_add(candidate) && candidate != dropped_)
        ranked.emplace_back(
            -(promise[candidate] + 1e-12) * (1 + random_.unit()) / problem_.costs().price(candidate),
            candidate);
    }
    if (ranked.empty()) return std::nullopt;
    const auto end = ranked.begin() + static_cast<std::ptrdiff_t>(std::min(tried_, ranked.size()));
    std::ranges::partial_sort(ranked, end);
    Choice changes;
    for (auto entry = ranked.begin(); entry != end; ++entry) changes.push_back(entry->second);
    const std::size_t chosen = take_best(changes, time_each(changes));
    draft_.add(changes[chosen]);
    return changes[chosen];
  }

  bool drop_link(std::optional<std::uint32_t> spared) {
    Choice order = draft_.choice();
    random_.shuffle(order);
    Choice changes;
    for (const std::uint32_t candidate : order) {
      if (candidate == spared || changes.size() == 2 * tried_ || deadline_.passed()) continue;
      const Link link = problem_.candidates()[candidate].link;
      draft_.remove(candidate);
      const bool has_degrees = std::max(draft_.missing_links(link.from), draft_.missing_links(link.to)) <= 0;
      if (has_degrees && problem_.judge(draft_.choice(), 8, 1).verdict == Verdict::holds)
        changes.push_back(candidate);
      draft_.add(candidate);
    }
    if (changes.empty()) return false;
    dropped_ = changes[take_best(changes, time_each(changes))];
    draft_.remove(*dropped_);
    return true;
  }

  /// The change that gains most, or loses least, for its cost.
  std::size_t take_best(const Choice& changes, std::vector<Timing> timings) {
    std::vector<double> merits;
    merits.reserve(changes.size());
    for (std::size_t index = 0; index < changes.size(); ++index)
      merits.push_back(std::log((timing_.blend + 1) / (timings[index].blend + 1)) /
                       problem_.costs().price(changes[index]));
    const auto best = static_cast<std::size_t>(std::ranges::max_element(merits) - merits.begin());
    timing_ = std::move(timings[best]);
    return best;
  }

  void report() {
    if (problem_.deadline().elapsed_seconds() < report_at_) return;
    report_at_ = problem_.deadline().elapsed_seconds() + 0.5;
    report_progress(problem_, best_.meets_limit
                                  ? fmt::format("quick enough at a cost of {}",
                                                problem_.costs().nearest(problem_.cost_of(best_.choice)))
                                  : fmt::format("about {:.0f} rounds with {} links", 2 * timing_.rounds,
                                                draft_.choice().size()));
  }

  Problem& problem_;
  Stopwatch& stopwatch_;
  const Deadline& deadline_;
  std::uint64_t limit_;
  Workers workers_;
  Random random_;
  Draft draft_;
  Timing timing_;
  Quickened best_;
  bool is_audited_ = false;
  /// How much slower the last audit was than the known attacks.
  double shortfall_ = 1;
  /// The guaranteed count that may be hoped for, over the worst seen.
  double proof_ratio_ = 1;
  std::size_t tried_ = most_tried;
  std::optional<std::uint32_t> dropped_;
  double progress_seconds_ = 0;
  double report_at_ = 0;
};

}  // namespace

bool meets(const Speed& speed, std::uint64_t rounds) { return speed.rounds() && speed.rounds() <= rounds; }

Quickened quicken(Problem& problem, Stopwatch& stopwatch, const Choice& start, const Deadline& deadline) {
  return Quickening(problem, stopwatch, deadline).run(start);
}

}  // namespace iabc::hardening
