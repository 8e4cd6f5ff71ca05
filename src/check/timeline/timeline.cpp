#include "iabc/timeline.hpp"

#include <fmt/format.h>

#include <utility>

#include "check/timeline/tally.hpp"
#include "core/network/degrees.hpp"
#include "core/support/deadline.hpp"
#include "core/support/words.hpp"
#include "core/support/workers.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace moving {
namespace {

/// Small snapshots are answered side by side, this many links at a time.
constexpr std::size_t batch_links = 20'000;
constexpr double most_seconds_below_question = 2;

Level level_in(const ToleranceResult& result) {
  return {result.tolerates ? std::int64_t{*result.tolerates} : -1,
          result.at_most ? std::int64_t{*result.at_most} : -1};
}
Level level_in(const RobustnessResult& result) { return {result.r, result.r_at_most}; }
template <class Result>
Level level_in(const Result& result) {
  return {result.verdict == Verdict::holds ? 1 : 0, result.verdict == Verdict::fails ? 0 : 1};
}

bool is_undecided(const Finding& finding) {
  const auto* const robustness = std::get_if<RobustnessResult>(&finding);
  return robustness != nullptr ? !robustness->exact() : level_of(finding).proved != level_of(finding).at_most;
}

/// The next easier question with a verdict.
std::optional<Inquiry> eased(Inquiry inquiry) {
  if (inquiry.kind == Inquiry::Kind::check)
    return inquiry.faults-- > 0 ? std::optional(inquiry) : std::nullopt;
  return std::exchange(inquiry.s, 1) > 1 || inquiry.r-- > 1 ? std::optional(inquiry) : std::nullopt;
}

class TimelineSearch {
 public:
  TimelineSearch(const Snapshots& snapshots, const Inquiry& inquiry, const SearchOptions& options)
      : snapshots_(snapshots),
        options_(options),
        quiet_(options),
        workers_(options.threads),
        tally_(timeline_, snapshots),
        easier_(eased(inquiry)) {
    timeline_.inquiry = inquiry;
    quiet_.on_progress = nullptr;
    quiet_.checkpoint.clear();
    if (!options.certificate.empty())
      throw InputError("a " + option::certificate() + " is for one network, or for " + option::repeating() +
                       "; " + option::certify() + " checks each snapshot's");
    if (options.certify) timeline_.uncertified = 0;
  }

  Timeline run(const std::function<void(const Network&, const Finding&)>& on_snapshot) && {
    const Snapshots::Cursor next = snapshots_.cursor();
    const Deadline clock(0, options_.cancel);
    for (double report_at = 1; !clock.cancelled() && fill_batch(next);) {
      answer_batch();
      for (const auto& [network, finding] : batch_) {
        if (clock.cancelled() && is_undecided(finding)) break;
        take(network, finding);
        if (on_snapshot) on_snapshot(network, finding);
      }
      if (!options_.on_progress || clock.elapsed_seconds() < report_at) continue;
      report_at = clock.elapsed_seconds() + 1;
      options_.on_progress(fmt::format("{} of {}", grouped_digits(timeline_.snapshots),
                                       counted(snapshots_.size(), "snapshot")));
    }
    timeline_.interrupted = timeline_.snapshots < snapshots_.size();
    tally_.finish();
    return std::move(timeline_);
  }

 private:
  bool fill_batch(const Snapshots::Cursor& next) {
    batch_.clear();
    for (std::size_t links = 0; links < batch_links;
         links += batch_.back().network.link_count() + batch_.back().network.node_count() + 50) {
      std::optional<Network> network = next();
      if (!network) break;
      batch_.push_back({std::move(*network), {}});
    }
    return !batch_.empty();
  }

  /// Nodes that move slowly keep their links for many snapshots.
  void answer_batch() {
    std::vector<std::size_t> changed;
    for (std::size_t index = 0; index < batch_.size(); ++index) {
      if (index == 0 || !have_same_links(batch_[index].network, batch_[index - 1].network))
        changed.push_back(index);
    }
    SearchOptions each = quiet_;
    if (changed.size() > 1) each.threads = 1;
    workers_.for_each(changed.size(), [&](std::size_t job) {
      const std::size_t end = job + 1 < changed.size() ? changed[job + 1] : batch_.size();
      const Finding finding = ask(batch_[changed[job]].network, timeline_.inquiry, each);
      for (std::size_t index = changed[job]; index < end; ++index) batch_[index].finding = finding;
    });
  }

  void take(const Network& network, const Finding& finding) {
    const Level level = level_of(finding);
    const bool has_verdict = timeline_.inquiry.asks_verdict();
    timeline_.undecided += is_undecided(finding) ? 1 : 0;
    if (timeline_.uncertified && level.proved >= (has_verdict ? 1 : 0) && certified_in(finding) != true)
      ++*timeline_.uncertified;
    if (tally_.add(network.origin().time.value_or(Moment()), level) && (!has_verdict || level.at_most == 0))
      timeline_.weakest = {network, finding};
    if (has_verdict && level.at_most == 0) try_easier(network);
  }

  /// A verdict does not say how badly a snapshot fails, so each that does is asked whether it is the worst so
  /// far.
  void try_easier(const Network& network) {
    SearchOptions brief = without_certificate(quiet_);
    brief.time_limit_seconds =
        std::min(Deadline(options_.time_limit_seconds).remaining_seconds(), most_seconds_below_question);
    // No snapshot passes a level above every degree, so none of those tells two apart.
    const auto hopeless = static_cast<std::uint32_t>(in_degree_extremes(network).greatest + 2);
    if (easier_) easier_->faults = std::min(easier_->faults, hopeless);
    if (easier_) easier_->r = std::min(easier_->r, hopeless);
    for (; easier_; easier_ = eased(*easier_)) {
      Finding finding = ask(network, *easier_, brief);
      if (level_of(finding).at_most > 0) return;
      timeline_.weakest = {network, std::move(finding)};
    }
  }

  const Snapshots& snapshots_;
  const SearchOptions& options_;
  SearchOptions quiet_;
  Workers workers_;
  Timeline timeline_;
  Tally tally_;
  /// What no snapshot has failed yet.
  std::optional<Inquiry> easier_;
  std::vector<Timeline::Weakest> batch_;
};

}  // namespace
}  // namespace moving

Level level_of(const Finding& finding) {
  return std::visit([](const auto& result) { return moving::level_in(result); }, finding);
}

Timeline timeline(const Snapshots& snapshots, const Inquiry& inquiry, const SearchOptions& options,
                  const std::function<void(const Network&, const Finding&)>& on_snapshot) {
  return moving::TimelineSearch(snapshots, inquiry, options).run(on_snapshot);
}

}  // namespace iabc
