#include "check/methods/ball.hpp"

#include <algorithm>
#include <queue>
#include <utility>

namespace iabc::solver {

namespace {

/// The nodes beside a ball, each with a rank that only rises. A node may come out more than once.
class Fringe {
 public:
  explicit Fringe(const Graph& graph) : ranks_(graph.is_dense() ? graph.size() : 0, absent) {}

  void offer(float rank, NodeId node) {
    if (ranks_.empty()) return heap_.emplace(rank, node);
    ranks_[node] = rank;
  }

  std::optional<NodeId> take_best() {
    if (!heap_.empty()) {
      const NodeId node = heap_.top().second;
      heap_.pop();
      return node;
    }
    const auto best = std::max_element(ranks_.rbegin(), ranks_.rend());
    if (best == ranks_.rend() || std::exchange(*best, absent) == absent) return std::nullopt;
    return static_cast<NodeId>(ranks_.rend() - best - 1);
  }

 private:
  static constexpr float absent = -1;
  std::priority_queue<std::pair<float, NodeId>> heap_;
  /// In a dense network nearly all ranks change at every step, so looking through them beats a heap.
  std::vector<float> ranks_;
};

}  // namespace

// Always the node with the greatest share of its links inside. Breadth-first growth would follow every
// shortcut.
std::vector<NodeId> grow_ball(const Graph& graph, NodeId seed, std::size_t size, Random& random,
                              std::uint64_t& work, const Deadline& deadline) {
  constexpr int taken = -1;
  std::vector<NodeId> order;
  std::vector<int> inside(graph.size());
  Fringe fringe(graph);
  fringe.offer(0, seed);
  for (auto best = fringe.take_best(); best && order.size() < size; best = fringe.take_best()) {
    const NodeId node = *best;
    if (std::exchange(inside[node], taken) == taken) continue;
    order.push_back(node);
    if (deadline.passed_at_step(order.size())) break;
    for (const auto neighbours : {graph.senders(node), graph.receivers(node)}) {
      for (const NodeId other : neighbours) {
        if (inside[other] == taken) continue;
        const auto links = static_cast<float>(graph.degree(other) + graph.receivers(other).size());
        fringe.offer((static_cast<float>(++inside[other]) + static_cast<float>(random.unit())) / links,
                     other);
      }
      work += 6 * neighbours.size();
    }
  }
  return order;
}

}  // namespace iabc::solver
