// A lower bound and a solution that both take next to no time.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

#include "harden/problem.hpp"

namespace iabc::hardening {
namespace {

class CoreGrowth {
 public:
  explicit CoreGrowth(const Problem& problem)
      : problem_(problem),
        network_(problem.network().simple()),
        receivers_(network_.reversed()),
        heard_(network_.node_count()),
        joined_(network_.node_count()) {}

  std::optional<Choice> run() {
    for (NodeId node = 0; node < network_.node_count(); ++node) queue(node);
    const int enough = problem_.question().most_outside() + 1 + problem_.question().lost;
    const auto core = static_cast<int>(problem_.core_size());
    std::vector<NodeId> members;
    while (!waiting_.empty()) {
      const NodeId node = std::get<2>(waiting_.top());
      waiting_.pop();
      if (joined_[node]) continue;
      const bool in_core = static_cast<int>(members.size()) < core;
      if (!connect(node, in_core ? static_cast<int>(members.size()) : enough)) continue;
      joined_[node] = true;
      members.push_back(node);
      for (const NodeId receiver : receivers_.senders(node)) {
        ++heard_[receiver];
        queue(receiver);
      }
      for (const auto& offer : problem_.is_unrestricted() ? no_offers_ : problem_.offers_to(node))
        queue(offer.sender);
    }
    if (members.size() < network_.node_count()) return std::nullopt;
    members.resize(std::min<std::size_t>(members.size(), core));
    for (const NodeId node : members) {
      for (const auto& offer : problem_.offers_to(node)) {
        if (std::ranges::find(members, offer.sender) != members.end() && !problem_.is_repeat(offer.candidate))
          choice_.push_back(offer.candidate);
      }
    }
    std::ranges::sort(choice_);
    choice_.erase(std::unique(choice_.begin(), choice_.end()), choice_.end());
    return choice_;
  }

 private:
  /// Next comes the node that hears the most members, and then the one that most others hear.
  void queue(NodeId node) {
    const bool is_hub_of_sample = problem_.is_sampled() && node < problem_.core_size();
    if (!joined_[node])
      waiting_.emplace(is_hub_of_sample ? std::numeric_limits<int>::max() : heard_[node],
                       receivers_.in_degree(node), node);
  }

  /// Buys the cheapest links from members, if there are enough of them.
  bool connect(NodeId node, int wanted) {
    const auto missing = static_cast<std::size_t>(std::max(wanted - heard_[node], 0));
    Choice offers;
    for (const auto& offer : missing > 0 ? problem_.offers_to(node) : no_offers_) {
      if (joined_[offer.sender] && !problem_.is_repeat(offer.candidate)) offers.push_back(offer.candidate);
    }
    if (offers.size() < missing) return false;
    std::ranges::stable_sort(offers, {},
                             [&](std::uint32_t index) { return problem_.candidates()[index].cost; });
    choice_.insert(choice_.end(), offers.begin(), offers.begin() + static_cast<std::ptrdiff_t>(missing));
    return true;
  }

  const Problem& problem_;
  const Network& network_;
  Network receivers_;
  std::vector<int> heard_;
  std::vector<bool> joined_;
  std::priority_queue<std::tuple<int, std::size_t, NodeId>> waiting_;
  const std::vector<Problem::Offer> no_offers_;
  Choice choice_;
};

}  // namespace

std::optional<Choice> grow_from_core(const Problem& problem) { return CoreGrowth(problem).run(); }

double counting_bound(const Problem& problem) {
  const Network& network = problem.network();
  if (problem.candidates().empty()) return 0;
  double for_degrees = 0;
  double dearest = 0;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const auto missing = static_cast<std::size_t>(
        std::max(problem.needed_degree() - static_cast<int>(network.in_degree(node)), 0));
    if (missing == 0) continue;
    std::vector<double> costs;
    for (const auto& offer : problem.offers_to(node))
      costs.push_back(problem.candidates()[offer.candidate].cost);
    std::ranges::sort(costs);
    costs.resize(std::min(costs.size(), missing));
    const double cost = std::accumulate(costs.begin(), costs.end(), 0.0);
    for_degrees += cost;
    dearest = std::max(dearest, cost);
  }
  if (problem.may_double()) for_degrees -= dearest;
  // A two-way link serves two nodes. Any link removes at most one source component.
  const double cheapest = std::ranges::min(problem.candidates(), {}, &Candidate::cost).cost;
  const double bound = std::max(for_degrees / (problem.two_way() ? 2 : 1),
                                cheapest * static_cast<double>(components(network).sources.size() - 1));
  const bool whole = std::ranges::all_of(problem.candidates(), [](const Candidate& candidate) {
    return candidate.cost == std::floor(candidate.cost);
  });
  return whole ? std::ceil(bound) : bound;
}

}  // namespace iabc::hardening
