#include "iabc/harden.hpp"

#include <algorithm>
#include <cmath>

#include "check/solver/checker.hpp"
#include "core/network/geometry.hpp"
#include "core/network/parallel.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "harden/repair/cheapest.hpp"
#include "harden/repair/lower_bound.hpp"
#include "harden/repair/patience.hpp"
#include "harden/repair/polish.hpp"
#include "harden/repair/quickening.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "iabc/timeline.hpp"

namespace iabc {
namespace hardening {
namespace {

// The finishing steps have these shares of the time limit, and at most so many seconds.
constexpr double polishing_share = 0.15;
constexpr double most_polishing_seconds = 3;
constexpr double timing_share = 0.1;
constexpr double most_timing_seconds = 3;
constexpr double certifying_share = 0.05;
constexpr double most_certifying_seconds = 3;
/// With less time than this, a certificate would not be finished, and setting it up cannot be cut short.
constexpr double certifying_seconds_for_a_link = 2e-7;
/// In those seconds, a network with more links would hardly be set up for its first run.
constexpr std::size_t most_links_to_refine = 2'000'000;

HardenResult::Ending cut_short(const HardenOptions& options) {
  return Deadline(0, options.search.cancel).cancelled() ? HardenResult::Ending::interrupted
                                                        : HardenResult::Ending::time_limit;
}

class Hardening {
 public:
  Hardening(const Network& network, const Goal& goal, const HardenOptions& options, HardenResult result)
      : problem_(network, goal, options),
        options_(options),
        stopwatch_(problem_),
        result_(std::move(result)),
        limit_(options.search.time_limit_seconds > 0 ? options.search.time_limit_seconds : HUGE_VAL) {}

  HardenResult run() && {
    try {
      if (is_impossible()) return std::move(result_);
      problem_.watch().spend(problem_.candidates().size() + problem_.size());
      problem_.raise_lower_bound(counting_bound(problem_));
      result_.ending = find_cheapest(
          problem_, options_.rounds
                        ? problem_.deadline().within(seconds_for_a_start() / (problem_.is_small() ? 10 : 1))
                        : leaving(polishing_seconds() + timing_seconds()));
    } catch (const OutOfTime&) {
      result_.ending = cut_short(options_);
    }
    if (problem_.lower_bound() == no_cost) {
      result_.verdict = Verdict::fails;
      result_.reason = fmt::format("every choice within the limit of {} at a node can be split",
                                   counted(options_.max_degree.value_or(0), "link"));
    } else if (const auto best = problem_.best()) {
      conclude(*best);
    }
    if (result_.verdict != Verdict::fails && !result_.optimal)
      result_.lower_bound = problem_.costs().at_most(problem_.lower_bound());
    return std::move(result_);
  }

 private:
  double polishing_seconds() const {
    return options_.refine || options_.rounds ? std::min(polishing_share * limit_, most_polishing_seconds)
                                              : 0;
  }
  /// With a limit on rounds, the cheapest choice is mostly just where the search for a quick one starts.
  double seconds_for_a_start() const { return std::min(limit_ / 5, 5.0); }
  double timing_seconds() const {
    return options_.refine ? std::min(timing_share * limit_, most_timing_seconds) : 0;
  }
  double certifying_seconds() const { return std::min(certifying_share * limit_, most_certifying_seconds); }
  /// And the time for the certificate.
  Deadline leaving(double seconds) const {
    return problem_.deadline().within(
        std::max(problem_.deadline().remaining_seconds() - seconds - certifying_seconds(), 1e-9));
  }

  bool is_impossible() {
    const Network& network = problem_.network();
    for (NodeId node = 0; node < problem_.size() && !problem_.may_double() && options_.max_degree; ++node) {
      if (problem_.missing_links(node) <= problem_.room_in(node)) continue;
      result_.verdict = Verdict::fails;
      result_.reason = fmt::format(
          "node {} needs {}, and the limit is {}", quote(network.name(node)),
          counted(problem_.goal().needed_degree + problem_.given().in_degree(node) - network.in_degree(node),
                  "incoming link"),
          *options_.max_degree);
      return true;
    }
    const auto roles = find_first_solution(problem_);
    if (!roles) return false;
    const Network fullest = problem_.network_with(problem_.every_candidate());
    result_.verdict = Verdict::fails;
    result_.witness = result_.r ? solver::verified_robustness_witness(fullest, *roles, *result_.r, result_.s)
                                : solver::verified_witness(fullest, *roles, problem_.goal().threat);
    if (options_.max_degree)
      result_.reason = fmt::format("nodes that have {} get no more", counted(*options_.max_degree, "link"));
    return true;
  }

  bool can_be_timed(const Choice& choice) const {
    const bool refines =
        options_.refine && problem_.network().link_count() + choice.size() <= most_links_to_refine;
    return (refines || options_.rounds) && problem_.size() > 1 &&
           !(is_large() ? problem_.deadline().passed() : problem_.deadline().cancelled());
  }
  /// Even a search that has no time then takes a noticeable while.
  bool is_large() const { return problem_.network().link_count() + problem_.candidates().size() > 100'000; }

  void conclude(const Choice& best) try {
    options_.rounds ? meet_rounds(best) : finish(best);
  } catch (const OutOfTime&) {
    result_.ending = cut_short(options_);
    result_.speed.reset();
    if (!options_.rounds) accept(best);
  }

  void finish(Choice choice) {
    if (can_be_timed(choice) && !choice.empty()) {
      report_progress(problem_, "looking for shorter links and quicker agreement");
      choice =
          polish(problem_, stopwatch_, std::move(choice), problem_.deadline().within(polishing_seconds()));
    }
    accept(choice);
  }

  /// The cheapest choice so far is quick enough, so its search gets the time that it was spared.
  void seek_cheaper(Quickened& found) {
    result_.ending = find_cheapest(problem_, leaving(polishing_seconds()).within(seconds_for_a_start()));
    const Choice cheapest = problem_.best().value();
    if (problem_.cost_of(cheapest) >= problem_.cost_of(found.choice)) return;
    Quickened other = quicken(problem_, stopwatch_, cheapest, leaving(polishing_seconds()));
    if (other.meets_limit && problem_.cost_of(other.choice) < problem_.cost_of(found.choice))
      found = std::move(other);
  }

  void meet_rounds(const Choice& cheapest) {
    if (!can_be_timed(cheapest)) return problem_.size() > 1 ? void() : accept(cheapest);
    Quickened found = quicken(problem_, stopwatch_, cheapest, leaving(polishing_seconds()));
    if (problem_.is_small() && found.meets_limit &&
        problem_.cost_of(found.choice) <= problem_.cost_of(cheapest))
      seek_cheaper(found);
    if (found.ending != HardenResult::Ending::finished || result_.ending == HardenResult::Ending::time_limit)
      result_.ending = found.ending;
    result_.speed = found.speed;
    if (!found.meets_limit) {
      result_.reason =
          fmt::format("the quickest choice that was found has {}", counted(found.choice.size(), "link"));
      return;
    }
    // A hurried audit could let a slower choice through.
    if (problem_.deadline().remaining_seconds() > 0.8 * most_polishing_seconds &&
        !problem_.deadline().cancelled()) {
      const Choice shorter =
          polish(problem_, stopwatch_, found.choice, problem_.deadline().within(polishing_seconds() / 4));
      const Speed speed = stopwatch_.audit(shorter, problem_.deadline().within(most_timing_seconds), true);
      if (meets(speed, options_.rounds.value_or(0)) && !problem_.deadline().cancelled()) {
        found.choice = shorter;
        result_.speed = speed;
      }
    }
    accept(found.choice);
  }

  /// A search that ended early leaves this as long again as it took.
  void certify(const Choice& choice) {
    const Deadline& deadline = problem_.deadline();
    if (deadline.cancelled()) return;
    const auto links = static_cast<double>(problem_.given().link_count() + 2 * choice.size());
    if (is_large() &&
        (deadline.passed() || deadline.remaining_seconds() < certifying_seconds_for_a_link * links))
      return;
    SearchOptions search{.threads = options_.search.threads,
                         .seed = options_.search.seed,
                         .cancel = options_.search.cancel,
                         .on_progress = {},
                         .checkpoint = {},
                         .certify = true};
    search.time_limit_seconds =
        deadline.with_grace()
            .within(std::max(certifying_seconds(), std::min(deadline.elapsed_seconds(),
                                                            deadline.remaining_seconds() - timing_seconds())))
            .as_limit();
    // One node has no two sides under any goal, and robustness is not asked of it.
    const Inquiry inquiry =
        result_.r && problem_.size() > 1
            ? Inquiry{.kind = Inquiry::Kind::robustness_level, .r = *result_.r, .s = result_.s}
            : under(problem_.goal().threat, Inquiry());
    const Finding finding =
        ask(with_added_links(problem_.given(), problem_.links_of(choice)), inquiry, search);
    if (level_of(finding).at_most == 0) throw std::logic_error("the final check refutes a repair");
    result_.certified = certified_in(finding) == true;
  }

  void accept(const Choice& choice) {
    certify(choice);
    if (can_be_timed(choice) && !result_.speed)
      result_.speed =
          stopwatch_.audit(choice, problem_.deadline().with_grace().within(timing_seconds()), true);
    const Choice sorted = in_order(choice);
    const Cost cost = problem_.cost_of(sorted);
    result_.verdict = Verdict::holds;
    result_.added = problem_.links_of(sorted);
    const bool is_exact = problem_.costs().is_exact();
    for (const std::uint32_t index : sorted) result_.cost += problem_.candidates()[index].cost;
    result_.optimal = is_exact ? cost <= problem_.lower_bound() : result_.cost == 0;
    if (is_exact) result_.cost = problem_.costs().nearest(cost);
    result_.lower_bound = result_.cost;
    measure_degrees();
    measure_lengths(problem_.given().placement());
  }

  /// Candidates stand in the order of their links. This may run after the deadline, so it takes one pass.
  Choice in_order(const Choice& choice) const {
    std::vector<bool> is_chosen(problem_.candidates().size());
    for (const std::uint32_t index : choice) is_chosen[index] = true;
    Choice sorted;
    sorted.reserve(choice.size());
    for (std::uint32_t index = 0; index < is_chosen.size(); ++index) {
      if (is_chosen[index]) sorted.push_back(index);
    }
    return sorted;
  }

  void measure_degrees() {
    std::vector<std::uint32_t> in(problem_.size());
    std::vector<std::uint32_t> out(problem_.size());
    const auto count = [&](Link link) {
      result_.greatest_degree =
          std::max<std::size_t>({result_.greatest_degree, ++in[link.to], ++out[link.from]});
    };
    for (NodeId node = 0; node < problem_.size(); ++node) {
      for (const NodeId sender : problem_.given().senders(node)) count({sender, node});
    }
    for (const Link link : result_.added) {
      count(link);
      if (problem_.two_way()) count({link.to, link.from});
    }
  }

  void measure_lengths(const Placement& placement) {
    if (placement.coordinates == Coordinates::none) return;
    double longest = 0;
    double total = 0;
    for (const Link link : result_.added) {
      const double length = distance(placement, link.from, link.to);
      longest = std::max(longest, length);
      total += length;
    }
    if (!std::isfinite(total)) return;
    result_.longest_link = longest;
    result_.total_length = total;
  }

  Problem problem_;
  const HardenOptions& options_;
  Stopwatch stopwatch_;
  HardenResult result_;
  double limit_;
};

HardenResult harden_for(const Network& network, const Goal& goal, const HardenOptions& options,
                        HardenResult result) {
  if (network.node_count() == 0) throw InputError("the network has no nodes");
  if (options.rounds == 0U) throw InputError(option::rounds() + " must be at least 1");
  rounds_question(goal, options).validate();
  result = under(goal.threat, std::move(result));
  try {
    result = Hardening(network, goal, options, result).run();
  } catch (const OutOfTime&) {
    result.ending = cut_short(options);  // There was no time even to list the candidates.
  }
  if (result.verdict == Verdict::undecided && !options.candidates)
    result.lower_bound = std::max(result.lower_bound, static_cast<double>(links_lacking(network, goal)));
  return result;
}

}  // namespace
}  // namespace hardening

Network with_added_links(const Network& network, const std::vector<Link>& added) {
  std::vector<Link> links = listed_links(network);
  links.insert(links.end(), added.begin(), added.end());
  return network.with_links(std::move(links), network.direction());
}

HardenResult harden(const Network& network, std::uint32_t faults, const HardenOptions& options) {
  return hardening::harden_for(
      network, hardening::fault_goal(network, threat_of(options).with_faults(faults)), options, {});
}

HardenResult harden_robustness(const Network& network, std::uint32_t r, std::uint32_t s,
                               const HardenOptions& options) {
  if (!has_faults_alone(threat_of(options)) || options.model != Model::link)
    throw InputError(
        "robustness is a goal of its own, with no fault model, no lost or trusted nodes, and no missed or "
        "late messages");
  HardenResult result;
  result.r = r;
  result.s = s;
  return hardening::harden_for(network, hardening::robustness_goal(network, r, s), options,
                               std::move(result));
}

}  // namespace iabc
