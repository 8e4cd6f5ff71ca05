#include "harden/repair/draft.hpp"

#include <algorithm>

namespace iabc::hardening {

Draft::Draft(const Problem& problem)
    : problem_(problem),
      senders_(filled(size(), std::vector<NodeId>(), problem.watch())),
      receivers_(filled(problem.two_way() ? 0 : size(), std::vector<NodeId>(), problem.watch())),
      added_in_(size()),
      added_out_(size()),
      places_(filled(problem.candidates().size(), absent, problem.watch())) {
  Watch watch = problem.watch();
  for (NodeId node = 0; node < size(); ++node) {
    watch.spend(32 * problem.network().in_degree(node));
    for (const NodeId sender : problem.network().senders(node)) {
      senders_[node].push_back(sender);
      if (!problem.two_way()) receivers_[sender].push_back(node);
    }
  }
}

std::optional<std::uint32_t> Draft::offer_between(NodeId sender, NodeId node) const {
  for (const Problem::Offer& offer : problem_.offers_between(sender, node)) {
    if (can_add(offer.candidate)) return offer.candidate;
  }
  return std::nullopt;
}

void Draft::connect(Link link, int step) {
  const auto edit = [&](std::vector<NodeId>& nodes, NodeId node) {
    if (step > 0) return nodes.push_back(node);
    // What was added last is often taken back first.
    if (nodes.back() != node) *std::ranges::find(nodes, node) = nodes.back();
    nodes.pop_back();
  };
  edit(senders_[link.to], link.from);
  edit((problem_.two_way() ? senders_ : receivers_)[link.from], link.to);
  added_in_[link.to] += step;
  added_out_[link.from] += step;
  if (!problem_.two_way()) return;
  added_in_[link.from] += step;
  added_out_[link.to] += step;
}

void Draft::add(std::uint32_t candidate) {
  places_[candidate] = static_cast<std::uint32_t>(choice_.size());
  choice_.push_back(candidate);
  cost_ += problem_.costs()[candidate];
  connect(problem_.candidates()[candidate].link, 1);
}

void Draft::remove(std::uint32_t candidate) {
  choice_[places_[candidate]] = choice_.back();
  places_[choice_.back()] = places_[candidate];
  places_[candidate] = absent;
  choice_.pop_back();
  cost_ -= problem_.costs()[candidate];
  connect(problem_.candidates()[candidate].link, -1);
}

void Draft::assign(const Choice& choice) {
  Watch watch = problem_.watch();
  for (; !choice_.empty(); watch.spend(32)) remove(choice_.back());
  for (const std::uint32_t candidate : choice) {
    add(candidate);
    watch.spend(32);
  }
}

}  // namespace iabc::hardening
