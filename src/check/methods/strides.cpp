#include "check/methods/strides.hpp"

namespace iabc::solver {

Strides::Strides(const Graph& graph, Assignment& assignment)
    : assignment_(assignment), senders_(graph.size()) {
  for (NodeId node = 0; node < graph.size(); ++node) {
    for (const NodeId sender : graph.senders(node)) senders_[node].set(sender);
  }
}

std::optional<Decision> Strides::choose() {
  std::array<Nodes, 2> heard;
  for (const int side : sides) {
    for (const NodeId member : assignment_.members(side)) heard[side] |= senders_[member];
  }
  const int lagging = heard[0].count() < heard[1].count() ? 0 : 1;
  for (const int side : {lagging, 1 - lagging}) {
    if (const std::optional<NodeId> node = farthest(side, heard[side]))
      return Decision{*node, role::member(side), role::except(role::member(side))};
  }
  return std::nullopt;
}

std::optional<NodeId> Strides::farthest(int side, const Nodes& heard) {
  assignment_.add_work(senders_.size());
  const Nodes unheard = ~heard;
  std::optional<NodeId> best;
  std::size_t most = 0;
  for (NodeId node = 0; node < senders_.size(); ++node) {
    if (!heard[node] || !assignment_.is_open(side, node) || (senders_[node] & unheard).none()) continue;
    const std::size_t gained = (senders_[node] & unheard).count();
    // Where the ring closes, many gain the same.
    if (!best || gained > most || (gained == most && likeness(side, node) < likeness(side, *best))) {
      best = node;
      most = gained;
    }
  }
  return best;
}

std::size_t Strides::likeness(int side, NodeId node) const {
  std::size_t most = 0;
  for (const NodeId member : assignment_.members(side)) {
    if (senders_[member][node]) most = std::max(most, (senders_[member] & senders_[node]).count());
  }
  return most;
}

}  // namespace iabc::solver
