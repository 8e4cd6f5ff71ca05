#include "simulate/rounds/pair_bound.hpp"

#include <fmt/format.h>

#include "core/network/degrees.hpp"
#include "core/support/subsets.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"

namespace iabc::analysis {
namespace {

constexpr const char* too_large = "the network is too large for a table of pairs";
constexpr double most_faulty_sets = 100'000;
constexpr double least_ambition = 0.02;

}  // namespace

PairBound::PairBound(const Network& network, const RoundsQuestion& question, const SearchOptions& options)
    : network_(network),
      question_(question),
      options_(options),
      goal_(network, question),
      workers_(options.threads) {
  if (!covers(question)) {
    obstacle_ = question.lag > 0 ? "it does not cover late values" : "it does not cover trusted nodes";
    return;
  }
  const std::uint64_t needed = senders_to_trim(question.faults);
  const auto degrees = in_degree_extremes(network);
  if (degrees.least < needed) {
    obstacle_ = fmt::format("it needs {} at every node", counted(needed, "sender"));
    return;
  }
  if (!plans_fit(network, question.model, question.miss) ||
      degrees.greatest + question.miss > pairs::most_senders) {
    obstacle_ = too_large;
    return;
  }
  place_dead_nodes();
}

void PairBound::place_dead_nodes() {
  for (std::uint32_t count = 0; count <= question_.lose; ++count) {
    if (static_cast<double>(cases_.size()) + subset_count(network_.node_count(), count) > most_faulty_sets) {
      cases_.clear();
      obstacle_ = "there are too many ways to lose nodes";
      return;
    }
    for_each_subset(network_.node_count(), count, [&](std::span<const NodeId> dead) {
      cases_.emplace_back(Case{{}, {}, fresh_efforts()}).dead.assign(dead.begin(), dead.end());
    });
  }
}

Efforts PairBound::fresh_efforts() const {
  return Efforts(options_.time_limit_seconds > 0 ? std::max(options_.time_limit_seconds / 60, 1.0)
                                                 : HUGE_VAL);
}

// A table for known faulty nodes is never worse than the one for unknown ones, but there are many.
void PairBound::place_faulty_nodes(const Deadline& deadline) {
  const std::size_t size = network_.node_count();
  if (!has_faulty_nodes(bounding_model(question_.model)) || question_.faults == 0 || cases_.size() > 1 ||
      seconds_per_case_ == 0)
    return;
  const double sets = subset_count(size, question_.faults);
  if (sets > most_faulty_sets || sets * seconds_per_case_ > deadline.remaining_seconds()) return;
  cases_.clear();
  for_each_subset(size, question_.faults, [&](std::span<const NodeId> faulty) {
    cases_.push_back({{faulty.begin(), faulty.end()}, guarantee_, fresh_efforts()});
  });
}

bool PairBound::refine(Case& weakest, const PairJob& job) {
  const pairs::Setting setting =
      pairs::setting_of(network_, bounding_model(question_.model), question_.faults, weakest.faulty,
                        weakest.dead, question_.miss)
          .value();
  const double before = weakest.guarantee.exact_log10;
  if (const auto effort = weakest.efforts.next(setting, job.deadline.remaining_seconds())) {
    const Deadline clock;
    weakest.guarantee.strengthen(follow_table(setting, *effort, job));
    if (!job.deadline.passed())
      weakest.efforts.record(clock.elapsed_seconds(), before, weakest.guarantee.exact_log10);
    return true;
  }
  if (weakest.ambition < least_ambition) return false;
  if (!CaseSplit::is_affordable(setting)) {
    if (weakest.guarantee.proves_agreement()) return false;
    const FirstFaults split = split_on_first_faults(setting, job);
    weakest.guarantee.strengthen(split.guarantee);
    seconds_for_cases_ = split.seconds_needed;
    return false;
  }
  const double gain = std::max(goal_.gain(), 1.0) / std::pow(10, before);
  const Guarantee split = weakest.split.reach(setting, std::max((1 + weakest.ambition) * gain, 1e-3), job);
  weakest.guarantee.strengthen(split);
  if (!(split.exact_log10 < before)) weakest.ambition = std::isfinite(before) ? weakest.ambition / 3 : 0;
  return true;
}

void PairBound::improve(const std::function<bool(const Guarantee&)>& good_enough, const Deadline& deadline) {
  const PairJob job{goal_, workers_, deadline, [this] { report_progress(); }};
  const auto stronger = [](const Case& a, const Case& b) { return a.guarantee.is_better_than(b.guarantee); };
  std::size_t steps = 0;
  try {
    for (bool more = !cases_.empty(); more && !good_enough(guarantee_) && !deadline.passed();) {
      place_faulty_nodes(deadline);
      const Deadline clock;
      std::ranges::pop_heap(cases_, stronger);
      more = refine(cases_.back(), job);
      std::ranges::push_heap(cases_, stronger);
      if (cases_.size() < 100 || ++steps % (cases_.size() / 100) == 0) gather_cases();
      if (seconds_per_case_ == 0) seconds_per_case_ = clock.elapsed_seconds();
    }
    gather_cases();
    if (!cases_.empty()) obstacle_ = deadline.passed() ? "time ran out" : "it stalls on this network";
    if (seconds_for_cases_ > 0)
      obstacle_ = fmt::format("it stalls, and splitting into cases needs a time limit of about {:.0f} s",
                              two_digits_above(seconds_for_cases_));
  } catch (const std::bad_alloc&) {
    cases_.clear();
    obstacle_ = too_large;
  }
}

bool PairBound::is_past_first_attempts() const {
  return cases_.empty() || !cases_[0].faulty.empty() || cases_[0].efforts.made_exact();
}

void PairBound::gather_cases() {
  if (cases_.empty()) return;
  Guarantee all = cases_[0].guarantee;
  for (const Case& each : cases_) all.weaken(each.guarantee);
  guarantee_.strengthen(all);
}

std::string PairBound::obstacle() const {
  return guarantee_.proves_agreement() ? "rounding outweighs what it proves" : obstacle_;
}

void PairBound::report_progress() {
  const double elapsed = clock_.elapsed_seconds();
  if (!options_.on_progress || elapsed < next_report_seconds_) return;
  next_report_seconds_ = elapsed + 1;
  options_.on_progress(
      fmt::format("{:.0f} s: the pair bound proves {}", elapsed,
                  guarantee_.rounds ? counted(*guarantee_.rounds, "round") : "no count yet"));
}

}  // namespace iabc::analysis
