#include "check/methods/ball.hpp"

#include <queue>
#include <utility>

namespace iabc::solver {

// Always the node with the greatest share of its links inside. Breadth-first growth would follow every
// shortcut.
std::vector<NodeId> grow_ball(const Graph& graph, NodeId seed, std::size_t size, Random& random,
                              std::uint64_t& work, const Deadline& deadline) {
  constexpr int taken = -1;
  std::vector<NodeId> order;
  std::vector<int> inside(graph.size());
  std::priority_queue<std::pair<float, NodeId>> fringe;
  for (fringe.emplace(0, seed); !fringe.empty() && order.size() < size;) {
    const NodeId node = fringe.top().second;
    fringe.pop();
    if (std::exchange(inside[node], taken) == taken) continue;
    order.push_back(node);
    if (deadline.passed_at_step(order.size())) break;
    for (const auto neighbours : {graph.senders(node), graph.receivers(node)}) {
      for (const NodeId other : neighbours) {
        if (inside[other] == taken) continue;
        const auto links = static_cast<float>(graph.degree(other) + graph.receivers(other).size());
        fringe.emplace((static_cast<float>(++inside[other]) + static_cast<float>(random.unit())) / links,
                       other);
      }
      work += 6 * neighbours.size();
    }
  }
  return order;
}

}  // namespace iabc::solver
