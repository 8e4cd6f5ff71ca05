#include "harden/repair/closed_sets.hpp"

#include <algorithm>
#include <utility>

namespace iabc::hardening {

std::vector<NodeId> ClosedSets::largest_in(std::vector<NodeId> nodes) {
  for (const NodeId node : nodes) outside_[node] = 0;
  std::vector<NodeId> leaving;
  for (const NodeId node : nodes) {
    outside_[node] = static_cast<int>(std::ranges::count_if(
        graph_.senders(node), [&](NodeId sender) { return outside_[sender] == absent; }));
    if (outside_[node] > allowed_[node]) leaving.push_back(node);
  }
  for (std::size_t next = 0; next < leaving.size(); ++next) {
    for (const NodeId receiver : graph_.receivers(leaving[next])) {
      if (outside_[receiver] == absent) continue;
      if (outside_[receiver]++ == allowed_[receiver]) leaving.push_back(receiver);
    }
  }
  std::erase_if(nodes, [&](NodeId node) { return std::exchange(outside_[node], absent) > allowed_[node]; });
  return nodes;
}

std::vector<NodeId> ClosedSets::smallest_in(std::vector<NodeId> closed, Random& random) {
  std::vector<NodeId> order = closed;
  random.shuffle(order);
  for (const NodeId node : order) {
    std::vector<NodeId> rest = closed;
    if (std::erase(rest, node) == 0) continue;
    rest = largest_in(std::move(rest));
    if (!rest.empty()) closed = std::move(rest);
  }
  return closed;
}

solver::Solution with_fewest_members(const Network& network, const solver::Question& question,
                                     solver::Solution roles, Random& random) {
  using namespace solver;
  const Graph graph(network);
  for (const int side : sides) {
    std::vector<NodeId> members;
    std::vector<int> allowed(graph.size());
    for (NodeId node = 0; node < graph.size(); ++node) {
      if (roles[node] != role::member(side)) continue;
      members.push_back(node);
      int counted = 0;
      for (const NodeId sender : graph.senders(node)) {
        if (roles[sender] == role::member(side)) continue;
        ++((roles[sender] & role::harmless(side)) != 0 ? allowed[node] : counted);
      }
      allowed[node] += std::max(counted, question.threshold);
    }
    for (const NodeId node : members) roles[node] = role::centre;
    for (const NodeId node : ClosedSets(graph, std::move(allowed)).smallest_in(std::move(members), random))
      roles[node] = role::member(side);
  }
  return roles;
}

}  // namespace iabc::hardening
