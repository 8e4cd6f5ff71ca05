#include <fmt/format.h>

#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/options.hpp"
#include "show/present/json_parts.hpp"

namespace iabc::present {

namespace {

/// A few steps of the curve, for runs that chance decides.
std::string shares_text(const RunOptions& options, const TrialSummary& summary) {
  if (!options.loss.happens() || options.rounds || summary.agreed_within.empty()) return "";
  std::vector<std::string> steps;
  double shown = 0;
  for (const auto& [rounds, share] : summary.agreed_within) {
    const auto is_passed = [&, now = share](double step) { return shown < step && step <= now; };
    if (!std::ranges::any_of(std::array{0.1, 0.5, 0.9, 0.99, summary.agreed_within.back().second}, is_passed))
      continue;
    shown = share;
    // Rounded down, so that 100% means all.
    steps.push_back(fmt::format("{:g}% within {}", std::floor(1000 * share + 1e-9) / 10,
                                steps.empty() ? counted(rounds, "round") : grouped_digits(rounds)));
  }
  return fmt::format("  {}: {}\n", options.leaders.empty() ? "Agreed" : "Reached", fmt::join(steps, ", "));
}

std::string trial_measures_text(const RunOptions& options, const TrialSummary& summary) {
  std::string lines;
  if (!has_plain_rule(options))
    lines = fmt::format(
        "  On average, the honest variance is {:.3g}, and the squared distance from the honest inputs' mean "
        "{:.3g}.\n",
        summary.mean_variance, summary.mean_squared_distance);
  if (summary.most_hull_distance)
    lines += fmt::format("  Furthest from the convex hull of the honest inputs: {:.3g}\n",
                         *summary.most_hull_distance);
  return lines;
}

}  // namespace

std::string text(const RunOptions& options, const TrialSummary& summary) {
  return fmt::format(
      "{} of {} {}, and {} stayed valid.\n  Rounds: least {}, median {}, mean {:.1f}, 90% within {}, 99% "
      "within {}, most {}\n{}  Worst trial: seed {}. To replay it, replace {} by {} {}.\n",
      grouped_digits(summary.agreed), counted(summary.count, "trial"),
      options.leaders.empty() ? "agreed" : "reached the leaders' range", grouped_digits(summary.valid),
      summary.rounds_at(0), summary.rounds_at(0.5), summary.mean_rounds, summary.rounds_at(0.9),
      summary.rounds_at(0.99), summary.rounds_at(1),
      shares_text(options, summary) + trial_measures_text(options, summary), summary.worst.seed,
      option::trials.flag(), option::seed.flag(), summary.worst.seed);
}

std::string json(const Network& network, const RunOptions& options, const RunResult& worst,
                 const TrialSummary& summary) {
  Json answer = run_json(network, options, worst);
  answer[options.leaders.empty() ? "agreed" : "reached_leaders"] = summary.agreed == summary.count;
  answer["trials"] = summary.count;
  answer[options.leaders.empty() ? "agreed_trials" : "reached_trials"] = summary.agreed;
  answer["valid_trials"] = summary.valid;
  answer["rounds_min"] = summary.rounds_at(0);
  answer["rounds_median"] = summary.rounds_at(0.5);
  answer["rounds_mean"] = summary.mean_rounds;
  answer["rounds_max"] = summary.rounds_at(1);
  answer["rounds_histogram"] = summary.histogram;
  answer["agreed_within"] = summary.agreed_within;
  answer["variance_mean"] = summary.mean_variance;
  answer["squared_distance_mean"] = summary.mean_squared_distance;
  if (summary.most_hull_distance) answer["hull_distance_max"] = *summary.most_hull_distance;
  answer["worst_seed"] = summary.worst.seed;
  return one_line(answer);
}

}  // namespace iabc::present
