#include "harden/trust/trust_search.hpp"

#include <fmt/format.h>

#include <numeric>
#include <queue>

#include "core/support/random.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "core/threat/trust.hpp"
#include "harden/trust/hitting_set.hpp"
#include "iabc/error.hpp"

namespace iabc::hardening {
namespace {

constexpr double least_seconds_to_stall = 10;
constexpr std::uint32_t no_item = ~std::uint32_t{0};

/// Of a node that is listed twice, the cheaper offer counts. One that is trusted already is none.
std::vector<NodeCandidate> usable_nodes(const Network& network, const Threat& threat,
                                        const TrustOptions& options) {
  std::vector<NodeCandidate> nodes = options.candidates.value_or(std::vector<NodeCandidate>());
  for (NodeId node = 0; !options.candidates && node < network.node_count(); ++node) nodes.push_back({node});
  for (const auto& [node, cost] : nodes) {
    if (node >= network.node_count()) throw InputError("a candidate is not a node of the network");
    if (!(cost >= 0) || !std::isfinite(cost)) throw InputError("a cost must be a finite number of 0 or more");
  }
  std::ranges::sort(nodes, {}, [](const NodeCandidate& each) { return std::pair(each.node, each.cost); });
  const auto repeats = std::ranges::unique(nodes, {}, &NodeCandidate::node);
  nodes.erase(repeats.begin(), repeats.end());
  std::erase_if(
      nodes, [trust = Trust(threat.trusted())](const NodeCandidate& each) { return trust.has(each.node); });
  return nodes;
}

Costs costs_of(const std::vector<NodeCandidate>& nodes) {
  std::vector<Candidate> priced;
  priced.reserve(nodes.size());
  for (const NodeCandidate& each : nodes) priced.push_back({{}, each.cost});
  return Costs(priced);
}

class TrustSearch {
 public:
  TrustSearch(const Network& links, const Threat& threat, const TrustJudge& judge,
              const TrustOptions& options)
      : links_(links),
        threat_(threat),
        judge_(judge),
        options_(options),
        deadline_(options.search.time_limit_seconds, options.search.cancel),
        items_(usable_nodes(links, threat, options)),
        costs_(costs_of(items_)),
        item_of_(links.node_count(), no_item),
        demands_of_(items_.size()),
        random_(options.search.seed, 9) {
    for (std::uint32_t item = 0; item < items_.size(); ++item) item_of_[items_[item].node] = item;
  }

  TrustResult run() && {
    CheckResult fullest = try_choice(Picks(items_.size(), true), deadline_.remaining_seconds() / 2);
    if (fullest.witness)
      return {.threat = threat_, .verdict = Verdict::fails, .witness = std::move(fullest.witness)};
    if (try_choice(Picks(items_.size()), seconds_for_a_check_).verdict != Verdict::holds) search();
    return conclude();
  }

 private:
  /// By item.
  using Picks = std::vector<bool>;
  using Demand = std::vector<std::uint32_t>;

  std::vector<NodeId> nodes_of(const Picks& picks) const {
    std::vector<NodeId> nodes;
    for (std::size_t item = 0; item < picks.size(); ++item) {
      if (picks[item]) nodes.push_back(items_[item].node);
    }
    return nodes;
  }

  Threat trusting(const Picks& picks) const {
    std::vector<NodeId> nodes;
    std::ranges::merge(nodes_of(picks), threat_.trusted(), std::back_inserter(nodes));
    return threat_.trusting(std::move(nodes));
  }

  /// A choice that passes replaces the best, unless it is worse.
  CheckResult try_choice(const Picks& picks, double seconds) {
    SearchOptions brief = options_.search;
    brief.time_limit_seconds = deadline_.within(seconds).as_limit();
    brief.on_progress = nullptr;
    brief.checkpoint.clear();
    CheckResult result = judge_(trusting(picks), brief);
    Cost cost = 0;
    for (std::size_t item = 0; item < picks.size(); ++item) cost += picks[item] ? costs_[item] : 0;
    const auto size = [](const Picks& some) { return std::ranges::count(some, true); };
    if (result.verdict == Verdict::holds &&
        std::pair(cost, size(picks)) < std::pair(best_cost_, size(best_))) {
      if (cost < best_cost_) progress_seconds_ = deadline_.elapsed_seconds();
      best_ = picks;
      best_cost_ = cost;
    }
    report();
    return result;
  }

  Demand demand_of(const Witness& witness) const {
    enum Role : std::uint8_t { other, left, right, faulty, lost };
    std::vector<Role> roles(links_.node_count(), other);
    for (const auto& [nodes, role] : {std::pair(&witness.left, left),
                                      {&witness.right, right},
                                      {&witness.faulty_nodes, faulty},
                                      {&witness.lost_nodes, lost}}) {
      for (const NodeId node : *nodes) roles[node] = role;
    }
    std::vector<bool> is_wanted(roles.size());
    for (NodeId node = 0; node < roles.size(); ++node) {
      if (roles[node] == faulty) is_wanted[node] = true;
      if (roles[node] != left && roles[node] != right) continue;
      for (const NodeId sender : links_.senders(node)) {
        if (roles[sender] != roles[node] && roles[sender] != lost) is_wanted[sender] = true;
      }
    }
    Demand demand;
    for (NodeId node = 0; node < roles.size(); ++node) {
      if (is_wanted[node] && item_of_[node] != no_item) demand.push_back(item_of_[node]);
    }
    return demand;
  }

  /// Trusts all other nodes, and one of the demand after another. If a split remains, it demands less.
  Demand narrowed(Demand demand) {
    Demand order = demand;
    random_.shuffle(order);
    for (const std::uint32_t item : order) {
      if (deadline_.passed() || !std::ranges::binary_search(demand, item)) continue;
      Picks picks(items_.size(), true);
      for (const std::uint32_t other : demand) picks[other] = other == item;
      if (const CheckResult result = try_choice(picks, seconds_for_a_check_); result.witness)
        demand = demand_of(*result.witness);
    }
    return demand;
  }

  void record(Demand demand) {
    for (const std::uint32_t item : demand)
      demands_of_[item].push_back(static_cast<std::uint32_t>(demands_.size()));
    demands_.push_back(std::move(demand));
  }

  /// A node with too few senders is a side of its own, unless it or one of them is trusted.
  void demand_degrees() {
    const Trust trust(threat_.trusted());
    const std::uint64_t needed =
        links_.has_parallel_links() ? 0 : needed_in_degree(threat_.trusting({}).losing(0));
    for (NodeId node = 0; node < links_.node_count(); ++node) {
      if (links_.in_degree(node) >= needed || trust.has(node) || trust.has_any(links_.senders(node)))
        continue;
      Demand demand{item_of_[node]};
      for (const NodeId sender : links_.senders(node)) demand.push_back(item_of_[sender]);
      std::erase(demand, no_item);
      if (!demand.empty()) record(std::move(demand));
    }
  }

  /// Adds the item that meets most of the open demands for its cost, until none is open.
  void meet_demands(Picks& picks) const {
    std::vector<bool> is_met(demands_.size());
    const auto take = [&](std::uint32_t item) {
      picks[item] = true;
      for (const std::uint32_t demand : demands_of_[item]) is_met[demand] = true;
    };
    const auto merit = [&](std::uint32_t item) {
      const auto open =
          std::ranges::count_if(demands_of_[item], [&](std::uint32_t demand) { return !is_met[demand]; });
      return std::tuple(static_cast<double>(open) / costs_.price(item), demands_of_[item].size(), item);
    };
    for (std::uint32_t item = 0; item < picks.size(); ++item) {
      if (picks[item]) take(item);
    }
    std::priority_queue<std::tuple<double, std::size_t, std::uint32_t>> waiting;
    for (std::uint32_t item = 0; item < picks.size(); ++item) {
      if (const auto now = merit(item); std::get<0>(now) > 0) waiting.push(now);
    }
    while (!waiting.empty()) {
      const auto known = waiting.top();
      waiting.pop();
      const auto now = merit(std::get<2>(known));
      if (now == known) take(std::get<2>(now));
      if (now != known && std::get<0>(now) > 0) waiting.push(now);
    }
  }

  /// Grows the choice until it passes, and learns from each split on the way. False if a check was cut short.
  bool complete(Picks& picks, bool narrows) {
    while (!deadline_.passed()) {
      meet_demands(picks);
      const CheckResult result = try_choice(picks, seconds_for_a_check_);
      if (!result.witness) return result.verdict == Verdict::holds;
      const Demand demand = narrows ? narrowed(demand_of(*result.witness)) : demand_of(*result.witness);
      if (demand.empty()) return false;
      record(demand);
    }
    return false;
  }

  /// Drops the items that are not missed, the dearest first.
  void prune(Picks picks) {
    Demand order;
    for (std::uint32_t item = 0; item < picks.size(); ++item) {
      if (picks[item]) order.push_back(item);
    }
    std::ranges::stable_sort(order, std::greater<>(), [&](std::uint32_t item) { return costs_[item]; });
    const auto is_open = [&](std::uint32_t demand) {
      return std::ranges::none_of(demands_[demand], [&](std::uint32_t item) { return picks[item]; });
    };
    for (const std::uint32_t item : order) {
      if (deadline_.passed()) return;
      picks[item] = false;
      picks[item] = std::ranges::any_of(demands_of_[item], is_open) ||
                    try_choice(picks, seconds_for_a_check_).verdict != Verdict::holds;
    }
  }

  bool has_stalled() const {
    return options_.until_stalled &&
           deadline_.elapsed_seconds() >
               progress_seconds_ + std::max(least_seconds_to_stall, progress_seconds_);
  }

  void search() {
    demand_degrees();
    if (Picks picks(items_.size()); complete(picks, false)) prune(std::move(picks));
    if (deadline_.passed()) return;
    HittingSet choices(costs_, items_.size());
    for (std::size_t told = 0; lower_bound_ < best_cost_ && !deadline_.passed() && !has_stalled();) {
      for (; told < demands_.size(); ++told) choices.demand_one_of(demands_[told]);
      std::optional<Picks> picks = choices.cheapest(deadline_.within(1));
      if (choices.lower_bound() > lower_bound_) progress_seconds_ = deadline_.elapsed_seconds();
      lower_bound_ = choices.lower_bound();
      report();
      if (!picks || lower_bound_ >= best_cost_) continue;
      if (complete(*picks, true)) {
        prune(std::move(*picks));
      } else {
        seconds_for_a_check_ *= 2;
      }
    }
    // Nodes that cost nothing are not worth having for nothing.
    if (best_cost_ < no_cost && costs_.cheapest() == 0) prune(best_);
  }

  void report() {
    if (!options_.search.on_progress || deadline_.elapsed_seconds() < report_at_) return;
    report_at_ = deadline_.elapsed_seconds() + 1;
    options_.search.on_progress(fmt::format(
        "{:.0f} s: {}, lower bound {}", deadline_.elapsed_seconds(),
        best_cost_ < no_cost ? fmt::format("best so far {}", costs_.nearest(best_cost_)) : "nothing yet",
        costs_.at_most(lower_bound_)));
  }

  TrustResult conclude() const {
    using enum HardenResult::Ending;
    TrustResult result{.threat = threat_, .lower_bound = costs_.at_most(std::min(lower_bound_, best_cost_))};
    if (lower_bound_ < best_cost_)
      result.ending = deadline_.cancelled() ? interrupted : (deadline_.passed() ? time_limit : stalled);
    if (best_cost_ == no_cost) return result;
    result.verdict = Verdict::holds;
    result.threat = trusting(best_);
    result.chosen = nodes_of(best_);
    for (const NodeId node : result.chosen) result.cost += items_[item_of_[node]].cost;
    result.optimal = costs_.is_exact() ? best_cost_ <= lower_bound_ : result.cost == 0;
    if (costs_.is_exact()) result.cost = costs_.nearest(best_cost_);
    if (result.optimal) result.lower_bound = result.cost;
    return result;
  }

  const Network& links_;
  const Threat& threat_;
  const TrustJudge& judge_;
  const TrustOptions& options_;
  Deadline deadline_;
  std::vector<NodeCandidate> items_;
  Costs costs_;
  /// By node.
  std::vector<std::uint32_t> item_of_;
  /// Every solution has an item of each.
  std::vector<Demand> demands_;
  std::vector<std::vector<std::uint32_t>> demands_of_;
  Random random_;
  Picks best_;
  Cost best_cost_ = no_cost;
  Cost lower_bound_ = 0;
  double seconds_for_a_check_ = 1;
  double progress_seconds_ = 0;
  double report_at_ = 1;
};

}  // namespace

TrustResult search_for_trust(const Network& links, const Threat& threat, const TrustJudge& judge,
                             const TrustOptions& options) {
  return TrustSearch(links, threat, judge, options).run();
}

}  // namespace iabc::hardening
