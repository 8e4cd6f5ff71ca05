#include <fmt/format.h>

#include <stdexcept>

#include "check/turns/proofs.hpp"
#include "core/network/refusal.hpp"
#include "iabc/error.hpp"
#include "simulate/rounds/bounds.hpp"
#include "simulate/rounds/pair_bound.hpp"
#include "simulate/rounds/slow_runs.hpp"

namespace iabc {
namespace analysis {
namespace {

/// Above this a proved count is too slow to suggest, unless runs really take about as long.
constexpr std::uint64_t practical_rounds = 5000;
/// A bound that needs more rounds than this is too weak to outlast any rounding.
constexpr double weak_bound_log10 = 9;

class RoundsSearch {
 public:
  RoundsSearch(const Network& network, const RoundsQuestion& question, const SearchOptions& options)
      : network_(network),
        question_(question),
        options_(options),
        deadline_(options.time_limit_seconds, options.cancel),
        pairs_(network, question, options) {}

  RoundsResult run() && {
    decide();
    if (result_.check.verdict != Verdict::holds) return std::move(result_);
    return std::move(*this).count(true);
  }

  /// With no search for slow runs.
  std::optional<std::uint64_t> practical_count() && {
    add_quick_bounds();
    add_pair_bound();
    return best_.is_within(practical_rounds) ? best_.rounds : std::nullopt;
  }

  RoundsResult count(bool with_pair_bound, std::uint64_t too_slow = never_too_slow) && {
    result_.check.verdict = Verdict::holds;
    add_quick_bounds();
    search_runs(too_slow);
    if (with_pair_bound && result_.worst_seen < too_slow) add_pair_bound();
    conclude();
    return std::move(result_);
  }

 private:
  double share_of_time(double share) const { return share * deadline_.remaining_seconds(); }
  SearchOptions limited_to(double seconds) const {
    SearchOptions options = without_certificate(options_);
    options.time_limit_seconds = seconds;
    return options;
  }

  CheckResult check_within(double seconds) const {
    SearchOptions options = options_;
    options.time_limit_seconds = seconds;
    return check_under(network_, threat_of(question_), options);
  }

  /// A table that shrinks proves the condition too, and on large networks often sooner than the solver.
  void decide() {
    result_.check = check_within(std::min(share_of_time(0.1), 10.0));
    if (result_.check.verdict != Verdict::undecided) return;
    pairs_.improve(&Guarantee::proves_agreement, deadline_.within(std::min(share_of_time(0.4), 60.0)));
    result_.check = pairs_.guarantee().proves_agreement()
                        ? under(threat_of(question_),
                                CheckResult{{}, {}, Verdict::holds, solver::proof::pair_bound.name, {}, {}})
                        : check_within(share_of_time(0.85));
    if (options_.certify && !result_.check.certified) result_.check.certified = false;
  }

  void offer(const char* name, const Guarantee& guarantee) {
    if (guarantee.is_better_than(best_) || result_.proved_by.empty()) result_.proved_by = name;
    best_.strengthen(guarantee);
  }

  void add_one_round_rate() {
    auto one_round = one_round_rate(network_, question_.faults, deadline_.within(share_of_time(0.2)));
    if (!one_round) return;
    result_.one_round_rate = one_round->rate;
    if (one_round->rate < 1)
      offer("one-round rate",
            Goal(network_, question_).by_repeating(1, -std::log(one_round->rate + 0x1p-50)));
    starts_.push_back({std::move(one_round->ones), {}});
  }

  void add_quick_bounds() {
    const bool is_papers_rule = has_faults_alone(threat_of(question_)) &&
                                default_rule_under(network_, threat_of(question_)) == Rule::trimmed;
    if (is_papers_rule && question_.model == Model::link) {
      add_paper_bound(network_, question_, result_, deadline_.within(share_of_time(0.2)));
      if (!network_.has_parallel_links()) add_one_round_rate();
    }
    if (is_papers_rule && !has_faulty_nodes(bounding_model(question_.model))) {
      const Guarantee envelope = envelope_bound(network_, question_, deadline_.within(share_of_time(0.2)));
      result_.envelope_rounds = envelope.rounds;
      if (envelope.proves_agreement()) offer("envelope bound", envelope);
    }
    const Guarantee propagation = propagation_bound(network_, question_);
    result_.propagation_log10 = propagation.exact_log10;
    offer("propagation bound", propagation);
  }

  void search_runs(std::uint64_t too_slow) {
    Witness weakest =
        tolerance_under(network_, threat_of(question_), limited_to(std::min(share_of_time(0.03), 1.0)))
            .witness;
    Start& start =
        starts_.emplace_back(Start{std::vector<bool>(network_.node_count()), std::move(weakest.faulty_nodes),
                                   std::move(weakest.lost_nodes)});
    for (const NodeId node : weakest.left) start.ones[node] = true;
    if (options_.on_progress)
      options_.on_progress(fmt::format("{:.0f} s: searching for a slow run", deadline_.elapsed_seconds()));
    find_worst_seen(network_, question_, std::move(starts_), options_.seed, share_of_time(0.2),
                    deadline_.within(share_of_time(0.6)), result_, too_slow);
  }

  void add_pair_bound() {
    // Where the wanted count is known to be too low, any other will do.
    const bool out_of_reach = question_.good_enough > 0 && question_.good_enough < result_.worst_seen;
    const std::uint64_t enough =
        std::max(result_.worst_seen, out_of_reach ? practical_rounds : question_.good_enough);
    const bool needed = !best_.is_within(enough);
    if (needed) {
      const Deadline improving = deadline_.within(question_.improving_seconds);
      pairs_.improve(
          [&](const Guarantee& so_far) {
            return so_far.is_within(practical_rounds) || pairs_.is_past_first_attempts();
          },
          deadline_);
      pairs_.improve([&](const Guarantee& so_far) { return so_far.is_within(enough); }, improving);
    }
    offer("pair bound", pairs_.guarantee());
    result_.pair_rounds = pairs_.guarantee().rounds;
    if (!result_.pair_rounds) result_.pair_note = needed ? pairs_.obstacle() : "it is not needed";
  }

  void conclude() {
    const bool stuck = result_.slowest_ending == RoundsResult::Ending::stuck;
    result_.proved = best_.rounds;
    if (result_.proved && (stuck || result_.worst_seen > *result_.proved))
      throw std::logic_error(fmt::format("a run takes more than the {} rounds that the {} proves",
                                         *result_.proved, result_.proved_by));
    result_.epsilon_too_fine =
        !result_.proved && (stuck || (PairBound::covers(question_) && best_.exact_log10 <= weak_bound_log10));
    result_.proved_log10 = result_.proved ? std::log10(std::max(static_cast<double>(*result_.proved), 1.0))
                                          : (result_.epsilon_too_fine ? HUGE_VAL : best_.exact_log10);
    if (result_.epsilon_too_fine) result_.proved_by.clear();
    if (best_.least_epsilon > 0 && std::isfinite(best_.least_epsilon))
      result_.least_epsilon = two_digits_above(best_.least_epsilon);
    result_.suggested = result_.proved && *result_.proved <= std::max(practical_rounds, result_.estimate())
                            ? *result_.proved
                            : result_.estimate();
  }

  const Network& network_;
  const RoundsQuestion& question_;
  const SearchOptions& options_;
  Deadline deadline_;
  PairBound pairs_;
  Guarantee best_;
  std::vector<Start> starts_;
  RoundsResult result_;
};

}  // namespace

RoundsResult rounds_of_passing(const Network& network, const RoundsQuestion& question,
                               const SearchOptions& options, bool wants_proof, std::uint64_t too_slow) {
  return RoundsSearch(links_that_count(network, question.model), question, options)
      .count(wants_proof, too_slow);
}

}  // namespace analysis

void RoundsQuestion::validate() const {
  if (!(epsilon > 0)) throw InputError("epsilon must be above 0");
  if (!(low <= high) || !std::isfinite(low) || !std::isfinite(high))
    throw InputError("the range must run from low to high");
  if (!(improving_seconds > 0)) throw InputError("the time for improving must be above 0");
  if (!(slot_ms >= 0.1 && slot_ms <= 86'400'000)) throw InputError("a slot lasts from 0.1 ms to a day");
}

RoundsResult rounds_needed(const Network& network, const RoundsQuestion& question,
                           const SearchOptions& options) {
  question.validate();
  require_two_nodes(network);
  threat_of(question).require_fit(network);
  return analysis::RoundsSearch(links_that_count(network, question.model), question, options).run();
}

std::optional<std::uint64_t> rounds_after_a_loss(const Network& network, RoundsQuestion question,
                                                 const SingleLosses& losses, SearchOptions options) {
  if (!losses.are_all_survived() || network.node_count() < 3) return std::nullopt;
  question.lose = 1;
  options.time_limit_seconds = std::min(Deadline(options.time_limit_seconds).remaining_seconds(), 1.0);
  return analysis::RoundsSearch(links_that_count(network, question.model), question, options)
      .practical_count();
}

}  // namespace iabc
