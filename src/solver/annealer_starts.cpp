// Where the annealer's runs begin.
#include <algorithm>
#include <cmath>

#include "solver/annealer.hpp"

namespace iabc::solver {

// Of a few by chance, from all nodes if the list is empty. Sparse corners are where networks split.
NodeId Annealer::weakest_of(std::span<const NodeId> nodes, std::uint64_t most_rivals) {
  const auto draw = [&] {
    return nodes.empty() ? static_cast<NodeId>(random_.below(graph_.size()))
                         : nodes[random_.below(nodes.size())];
  };
  NodeId weakest = draw();
  for (std::uint64_t rivals = random_.below(most_rivals); rivals > 0; --rivals) {
    const NodeId rival = draw();
    if (graph_.degree(rival) < graph_.degree(weakest)) weakest = rival;
  }
  return weakest;
}

void Annealer::start_from_anchors() {
  roles_.assign(graph_.size(), role::right);
  anchors_ = {weakest_of({}, 2 * std::uint64_t{graph_.size()})};
  std::vector<NodeId> senders(graph_.senders(anchors_[0]).begin(), graph_.senders(anchors_[0]).end());
  for (std::uint64_t more = random_.below(3); more > 0 && senders.size() > 2; --more)
    std::erase(senders, anchors_.emplace_back(weakest_of(senders, 2 * senders.size())));
  std::ranges::stable_sort(senders, std::greater<>(), [&](NodeId sender) {
    return std::ranges::count_if(anchors_, [&](NodeId anchor) {
      return graph_.network().has_link({sender, anchor});
    });
  });
  const int needed =
      graph_.degree(anchors_[0]) - std::max(question_.threshold, 1) + 1 - static_cast<int>(anchors_.size());
  senders.resize(std::max(needed, 0));
  for (const std::vector<NodeId>& nodes : {anchors_, senders}) {
    for (const NodeId node : nodes) roles_[node] = role::left;
  }
  least_size_ = 1;
}

std::vector<NodeId> Annealer::breadth_first_order(NodeId start) {
  std::vector<NodeId> order{start};
  std::vector<bool> seen(graph_.size());
  seen[start] = true;
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const auto neighbours : {graph_.senders(order[next]), graph_.receivers(order[next])}) {
      for (const NodeId neighbour : neighbours) {
        if (!seen[neighbour]) order.push_back(neighbour);
        seen[neighbour] = true;
      }
    }
  }
  return order;
}

void Annealer::restart() {
  const auto nodes = static_cast<double>(graph_.size());
  sweeps_done_ = 0;
  ++restarts_;
  if (start() == Start::anchored) {
    start_from_anchors();
  } else {
    anchors_.clear();
    roles_.assign(graph_.size(), role::right);
    const std::vector<NodeId> order = breadth_first_order(weakest_of({}, 8));
    const double ball = start() == Start::ball ? std::pow(nodes / 2, 0.3 + 0.7 * random_.unit()) : nodes / 2;
    least_size_ =
        std::max(1, static_cast<int>(ball * (start() == Start::ball ? 0.6 : 0.98 - 0.2 * random_.unit())));
    for (const NodeId node :
         std::span(order).first(std::clamp<std::size_t>(static_cast<std::size_t>(ball), 1, order.size())))
      roles_[node] = role::left;
  }
  take_up_roles();
}

}  // namespace iabc::solver
