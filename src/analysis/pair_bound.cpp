#include "analysis/pair_bound.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "condition/requirements.hpp"
#include "network/degrees.hpp"
#include "support/subsets.hpp"
#include "support/words.hpp"

namespace iabc::analysis {
namespace {

constexpr const char* too_large = "the network is too large for a table of pairs";
/// Above this, exact plans take so long that greedy ones go first.
constexpr std::size_t most_nodes_without_greedy = 128;
constexpr double most_faulty_sets = 100'000;

double memory_allowed() {
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min(0x1p30, installed / 4);
}

/// Of the plans, and of the few tables that are in use at a time.
double memory_for_plans(const Network& network, Model model) {
  const auto nodes = static_cast<double>(network.node_count());
  const double branches = nodes * (static_cast<double>(network.link_count()) + 2 * nodes);
  return (model == Model::malicious ? 4 : 1) * branches * sizeof(pairs::Branch) +
         5 * nodes * nodes * sizeof(float);
}

}  // namespace

PairBound::PairBound(const Network& network, const RoundsQuestion& question, const SearchOptions& options)
    : network_(network),
      question_(question),
      options_(options),
      goal_(network, question),
      workers_(options.threads) {
  const std::uint64_t needed = needed_in_degree(Model::link, question.faults);
  if (in_degree_extremes(network).least < needed) {
    obstacle_ = fmt::format("it needs {} at every node", counted(needed, "sender"));
    return;
  }
  const auto setting = memory_for_plans(network, question.model) <= memory_allowed()
                           ? pairs::setting_of(network, question.model, question.faults)
                           : std::nullopt;
  if (!setting) {
    obstacle_ = too_large;
    return;
  }
  list_efforts(*setting);
  cases_.emplace_back();
}

void PairBound::list_efforts(const pairs::Setting& setting) {
  if (setting.size() > most_nodes_without_greedy) efforts_.push_back({false, 0});
  efforts_.push_back({true, 0});
  const double room = (memory_allowed() - memory_for_plans(network_, question_.model)) / sizeof(float);
  double listed = 0;
  for (double most = 256; most < 1e7 && question_.faults > 0; most *= 2) {
    const auto strikes = static_cast<double>(
        pairs::Sweep::size_of(setting, {true, most}, pairs::Shape::symmetric).strike_bounds);
    if (strikes > room) break;
    if (strikes > 1.5 * listed) efforts_.push_back({true, most}), listed = strikes;
  }
}

// A table for known faulty nodes is never worse than the one for unknown ones, but there are many.
bool PairBound::place_faulty_nodes(const Deadline& deadline) {
  const std::size_t size = network_.node_count();
  if (!has_faulty_nodes(question_.model) || question_.faults == 0 || cases_.size() > 1) return false;
  const double sets = subset_count(size, question_.faults);
  if (sets > most_faulty_sets || sets * seconds_per_case_ > deadline.remaining_seconds()) return false;
  cases_.clear();
  for_each_subset(size, question_.faults, [&](std::span<const NodeId> faulty) {
    cases_.push_back({{faulty.begin(), faulty.end()}, guarantee_});
  });
  return true;
}

bool PairBound::refine(Case& weakest, const PairJob& job) {
  const pairs::Setting setting =
      pairs::setting_of(network_, question_.model, question_.faults, weakest.faulty).value();
  if (weakest.efforts_made < efforts_.size()) {
    weakest.guarantee.strengthen(follow_table(setting, efforts_[weakest.efforts_made], job));
    if (getenv("V"))
      fmt::print(stderr, "{:.2f}s effort {} {} ({}): {}\n", clock_.elapsed_seconds(),
                 efforts_[weakest.efforts_made].exact, efforts_[weakest.efforts_made].most_strikes,
                 pairs::Sweep::size_of(setting, efforts_[weakest.efforts_made], pairs::Shape::symmetric)
                     .strike_bounds,
                 weakest.guarantee.rounds.value_or(0));
    if (!job.deadline.passed()) ++weakest.efforts_made;
    return true;
  }
  if (!CaseSplit::is_affordable(setting)) return false;
  const double gain = std::max(goal_.gain(), 1.0) / std::pow(10, weakest.guarantee.exact_log10);
  const Guarantee split = weakest.split.reach(setting, std::max(1.25 * gain, 1e-3), job);
  const bool better = split.exact_log10 < weakest.guarantee.exact_log10;
  weakest.guarantee.strengthen(split);
  if (getenv("V"))
    fmt::print(stderr, "{:.2f}s split {}\n", clock_.elapsed_seconds(), split.rounds.value_or(0));
  return better;
}

void PairBound::improve(const std::function<bool(const Guarantee&)>& good_enough, const Deadline& deadline) {
  const PairJob job{goal_, workers_, deadline, [this] { report_progress(); }};
  const auto stronger = [](const Case& a, const Case& b) { return a.guarantee.is_better_than(b.guarantee); };
  try {
    for (bool more = !cases_.empty(); more && !good_enough(guarantee_) && !deadline.passed();) {
      const Deadline clock;
      std::ranges::pop_heap(cases_, stronger);
      more = refine(cases_.back(), job);
      std::ranges::push_heap(cases_, stronger);
      Guarantee all = cases_[0].guarantee;
      for (const Case& each : cases_) all.weaken(each.guarantee);
      guarantee_.strengthen(all);
      if (seconds_per_case_ == 0) seconds_per_case_ = clock.elapsed_seconds();
      more |= place_faulty_nodes(deadline);
    }
    if (!cases_.empty())
      obstacle_ = deadline.passed() ? "time ran out" : "it stalls, since the network only just passes";
  } catch (const std::bad_alloc&) {
    cases_.clear();
    obstacle_ = too_large;
  }
}

std::string PairBound::obstacle() const { return guarantee_.proves_agreement() ? "" : obstacle_; }

void PairBound::report_progress() {
  const double elapsed = clock_.elapsed_seconds();
  if (!options_.on_progress || elapsed < next_report_seconds_) return;
  next_report_seconds_ = elapsed + 1;
  options_.on_progress(
      fmt::format("{:.0f} s: the pair bound proves {}", elapsed,
                  guarantee_.rounds ? counted(*guarantee_.rounds, "round") : "no count yet"));
}

}  // namespace iabc::analysis
