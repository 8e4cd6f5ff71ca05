#include "show/report/findings.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include "check/turns/proofs.hpp"
#include "check/verifier/windows.hpp"
#include "core/network/geometry.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "simulate/rounds/slow_runs.hpp"

namespace iabc::report {
namespace {

using Kind = Inquiry::Kind;

// The verdict, and then the cure, may have half of the time that is left. The rest only fills in the picture.
constexpr double seconds_for_a_figure = 5;
constexpr double seconds_for_the_margin = 2;
constexpr double seconds_for_trust = 1;
constexpr std::size_t most_links_for_trust = 10'000;
constexpr std::uint64_t most_stills = 120;
constexpr std::uint64_t most_links_in_stills = 2'000'000;

std::optional<std::uint32_t> faults_at(std::int64_t level, bool is_robustness) {
  if (is_robustness) level = level > 0 ? (level - 1) / 2 : -1;
  return level < 0 ? std::nullopt : std::optional(static_cast<std::uint32_t>(level));
}

std::optional<Witness> witness_of(const Finding& finding) {
  if (const auto* most = std::get_if<ToleranceResult>(&finding); most != nullptr && most->open_ended)
    return std::nullopt;
  return std::visit([](const auto& result) { return std::optional<Witness>(result.witness); }, finding);
}

std::string method_of(const Finding& finding) {
  return std::visit(
      [](const auto& result) -> std::string {
        if constexpr (requires { result.method; }) return result.method;
        return solver::proof::reach_from_leaders.name;
      },
      finding);
}

/// The fewest faults for which the finding's witness is one.
std::optional<Split> split_of(const Finding& finding) {
  std::optional<Witness> witness = witness_of(finding);
  if (!witness) return std::nullopt;
  if (const auto* check = std::get_if<CheckResult>(&finding))
    return Split{std::move(*witness), check->faults};
  if (const auto* most = std::get_if<ToleranceResult>(&finding))
    return Split{std::move(*witness), most->witness_faults()};
  const auto* check = std::get_if<RobustnessCheck>(&finding);
  return Split{std::move(*witness),
               (check != nullptr ? check->r : std::get<RobustnessResult>(finding).r + 1) / 2};
}

bool is_unlimited(const Finding& finding) {
  const auto* const most = std::get_if<ToleranceResult>(&finding);
  return most != nullptr && most->unlimited();
}

Verdict verdict_of(Level level, std::int64_t needed) {
  return level.proved >= needed ? Verdict::holds
                                : (level.at_most < needed ? Verdict::fails : Verdict::undecided);
}

class Investigation {
 public:
  Investigation(const Network& network, const ReportOptions& options)
      : options_(options),
        deadline_(options.search.time_limit_seconds, options.search.cancel),
        found_{network} {
    if (!has_plain_rule(options.run))
      throw InputError(
          "a report's verdict is for the rules that trim, with equal weights; simulate any other");
    Threat::Parts parts = threat_of(options.run).parts();
    parts.lose = std::max(parts.lose, options.lose);
    if (has_leaders()) parts.leaders = checked_leaders(network, parts.leaders);
    if (has_leaders() && (parts.miss > 0 || !parts.trusted.empty()))
      throw InputError(
          fmt::format("a report on {} takes neither {} nor {}; with K missed messages, strong "
                      "(2f + K + 1)-robustness is enough",
                      option::leaders(), option::miss(), option::trusted()));
    found_.threat = Threat(std::move(parts));
    found_.merges_times = network.origin().merges_times;
    set_range();
  }

  Findings of_still_network() && {
    const Network& network = links_that_count(found_.network, found_.threat.model());
    const Finding answer = ask(network, inquiry(options_.faults), certifying(search(HUGE_VAL)));
    const Finding most = options_.faults
                             ? ask(network, inquiry(std::nullopt), certifying(search(seconds_for_a_figure)))
                             : answer;
    found_.answer = answer;
    found_.tolerates = faults_at(level_of(most).proved, has_leaders());
    if (const auto* check = std::get_if<CheckResult>(&answer))
      found_.tolerates = std::max(found_.tolerates, check->proved_faults);
    found_.limit = split_of(most);
    found_.is_unlimited = is_unlimited(most);
    conclude(level_of(answer), split_of(answer));
    found_.method = method_of(level_of(answer).proved > 0 ? answer : most);
    found_.certified = certified_in(level_of(answer).proved > 0 ? answer : most) == true;
    if (found_.is_proved() && !has_leaders() && !deadline_.is_overdue()) measure();
    seek_cure();
    return std::move(found_);
  }

  Findings of_moving_network(const Snapshots& snapshots, const Network& merged) && {
    const std::uint64_t stills = std::clamp<std::uint64_t>(
        most_links_in_stills / (merged.link_count() + merged.node_count()), 2, most_stills);
    std::uint64_t number = 0;
    const Timeline& over_time = found_.answer.emplace<Timeline>(
        timeline(snapshots, inquiry(options_.faults), certifying(options_.search),
                 [&](const Network& snapshot, const Finding& finding) {
                   if (number++ * stills >= found_.stills.size() * snapshots.size())
                     keep_still(snapshot, finding);
                 }));
    if (over_time.weakest) {
      keep_still(over_time.weakest->network, over_time.weakest->finding);
      found_.limit = split_of(over_time.weakest->finding);
    }
    found_.network = over_time.weakest ? over_time.weakest->network : snapshots.at(snapshots.first().text);
    found_.certified = over_time.uncertified == 0U;
    Level least = over_time.least;
    if (over_time.interrupted) least.proved = -1;
    if (!options_.faults) found_.tolerates = faults_at(least.proved, has_leaders());
    found_.is_unlimited =
        over_time.weakest && is_unlimited(over_time.weakest->finding) && least.proved == least.at_most;
    conclude(least, found_.limit);
    const Threat threat = found_.threat.with_faults(found_.faults);
    if (const Repetition repetition{options_.run.memory, options_.run.rule};
        found_.verdict != Verdict::holds && merged.node_count() > 1 &&
        !repeating_objection(threat, repetition))
      found_.repeating =
          check_repeating(snapshots, threat, repetition, certifying(search(seconds_for_a_figure)));
    const std::int64_t needed =
        options_.faults ? 1 : (has_leaders() ? robustness_for(found_.faults) : found_.faults);
    for (Still& still : found_.stills) still.verdict = verdict_of(still.level, needed);
    seek_cure();
    return std::move(found_);
  }

 private:
  bool has_leaders() const { return !options_.run.leaders.empty(); }

  Inquiry inquiry(std::optional<std::uint32_t> faults) const {
    if (has_leaders())
      return {.kind = faults ? Kind::robustness_level : Kind::r_only,
              .r = robustness_for(faults.value_or(0)),
              .leaders = found_.leaders()};
    return under(found_.threat.with_faults(faults.value_or(0)),
                 Inquiry{faults ? Kind::check : Kind::tolerance});
  }

  SearchOptions search(double most_seconds) const {
    SearchOptions options = options_.search;
    options.time_limit_seconds =
        deadline_.within(std::min(deadline_.remaining_seconds() / 2, most_seconds)).as_stated_limit();
    return options;
  }

  void set_range() {
    RoundsQuestion& question = found_.question;
    const std::vector<double>& inputs = options_.run.inputs;
    if (options_.range) {
      std::tie(question.low, question.high) = std::tuple_cat(*options_.range);
    } else if (!inputs.empty()) {
      question.low = std::ranges::min(inputs);
      question.high = std::ranges::max(inputs);
    }
    question.epsilon = options_.run.epsilon;
    question.validate();
  }

  void keep_still(const Network& snapshot, const Finding& finding) {
    const auto time = [](const Network& network) { return network.origin().time.value_or(Moment()).value; };
    const auto place = std::ranges::lower_bound(found_.stills, time(snapshot), {},
                                                [&](const Still& still) { return time(still.network); });
    if (place == found_.stills.end() || time(place->network) != time(snapshot))
      found_.stills.insert(place, {snapshot, Verdict::undecided, witness_of(finding), level_of(finding)});
  }

  /// `level` and `split` are the answer's. Its search was the longer one, so it may know more.
  void conclude(Level level, std::optional<Split> split) {
    const std::uint32_t too_many = found_.limit ? found_.limit->faults : ~0U;
    if (options_.faults) {
      found_.faults = *options_.faults;
      found_.verdict = verdict_of(level, 1);
      if (found_.verdict == Verdict::holds) found_.tolerates = std::max(found_.tolerates, options_.faults);
      if (split && split->faults < too_many) found_.limit = split;
    } else {
      found_.faults = std::min(std::max(found_.tolerates.value_or(0), 1U), too_many);
      found_.verdict = too_many <= 1
                           ? Verdict::fails
                           : (found_.tolerates == too_many - 1 || found_.is_unlimited ? Verdict::holds
                                                                                      : Verdict::undecided);
    }
    if (found_.verdict == Verdict::fails) found_.split = std::move(split);
  }

  void measure() {
    RoundsQuestion& question = found_.question;
    question = under(found_.threat.with_faults(found_.faults), question);
    question.improving_seconds = 2;
    found_.rounds = analysis::rounds_of_passing(found_.network, question, search(seconds_for_a_figure), true);
    found_.losses = found_.threat.lose() > 0
                        ? SingleLosses()
                        : single_losses_under(found_.network, found_.threat.with_faults(found_.faults),
                                              search(seconds_for_a_figure));
    found_.rounds_after_a_loss =
        found_.threat.lose() > 0
            ? found_.rounds->proved
            : rounds_after_a_loss(found_.network, question, *found_.losses, search(seconds_for_a_figure));
  }

  void seek_cure() {
    if (has_leaders() || !found_.limit || found_.verdict == Verdict::undecided || deadline_.is_overdue())
      return;
    const bool is_needed = found_.verdict == Verdict::fails;
    const std::uint32_t faults = is_needed ? found_.faults : found_.limit->faults;
    HardenOptions limits =
        under(found_.threat, HardenOptions{{},
                                           options_.max_distance,
                                           options_.candidates,
                                           search(is_needed ? HUGE_VAL : seconds_for_the_margin)});
    limits.max_degree = options_.max_degree;
    limits.epsilon = found_.question.epsilon;
    limits.low = found_.question.low;
    limits.high = found_.question.high;
    limits.until_stalled = true;
    limits.refine = is_needed;
    found_.cure = harden(found_.network, faults, limits);
    if (is_needed && found_.network.node_count() > 1 && found_.network.link_count() <= most_links_for_trust &&
        !deadline_.passed())
      found_.trust = harden_trust(found_.network, found_.threat.with_faults(faults),
                                  {.search = search(seconds_for_trust)});
    if (options_.by_radius && !deadline_.is_overdue() && is_complete(found_.network.placement()))
      found_.radius = least_radius_under(found_.network, found_.threat.with_faults(faults),
                                         search(seconds_for_the_margin));
  }

  const ReportOptions& options_;
  Deadline deadline_;
  Findings found_;
};

}  // namespace

Findings investigate(const Network& network, const ReportOptions& options) {
  return Investigation(network, options).of_still_network();
}

Findings investigate(const Snapshots& snapshots, const Network& merged, const ReportOptions& options) {
  return Investigation(snapshots.nodes().network, options).of_moving_network(snapshots, merged);
}

}  // namespace iabc::report
