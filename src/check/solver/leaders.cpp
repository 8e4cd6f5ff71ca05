// Strong robustness. From the leaders, any node with r links from those reached is reached too. What is never
// reached is the largest set in which no member has r links from outside.
#include <algorithm>
#include <stdexcept>

#include "check/turns/proofs.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/check.hpp"

namespace iabc {
namespace solver {
namespace {

class Following {
 public:
  Following(const Network& network, const Network& receivers, const std::vector<NodeId>& leaders)
      : receivers_(receivers), heard_(network.node_count()), is_reached_(network.node_count()) {
    for (const NodeId leader : leaders) add(leader);
  }

  /// Goes on from what a higher r has reached. True once that is every node.
  bool spread(std::uint32_t r) {
    for (NodeId node = 0; node < heard_.size(); ++node) {
      if (heard_[node] >= r) add(node);
    }
    for (; told_ < reached_.size(); ++told_) {
      for (const NodeId receiver : receivers_.senders(reached_[told_])) {
        if (++heard_[receiver] == r) add(receiver);
      }
    }
    return reached_.size() == heard_.size();
  }

  std::vector<NodeId> unreached() const {
    std::vector<NodeId> nodes;
    for (NodeId node = 0; node < heard_.size(); ++node) {
      if (!is_reached_[node]) nodes.push_back(node);
    }
    return nodes;
  }

 private:
  void add(NodeId node) {
    if (!is_reached_[node]) reached_.push_back(node);
    is_reached_[node] = true;
  }

  const Network& receivers_;
  std::vector<std::uint32_t> heard_;
  std::vector<bool> is_reached_;
  std::vector<NodeId> reached_;
  std::size_t told_ = 0;
};

Witness leader_witness(const Network& network, std::vector<NodeId> unreached,
                       const std::vector<NodeId>& leaders, std::uint32_t r) {
  Witness witness{std::move(unreached), leaders, {}, {}};
  if (const auto flaw = find_leader_flaw(network, witness, leaders, r))
    throw std::logic_error("the solver's witness failed verification: " + *flaw);
  return witness;
}

}  // namespace
}  // namespace solver

// Each level passes over the nodes, and there are no more levels than the weakest follower has links.
RobustnessResult leader_robustness(const Network& network, std::vector<NodeId> leaders) {
  RobustnessResult result;
  result.leaders = checked_leaders(network, std::move(leaders));
  const Network receivers = network.reversed();
  solver::Following reach(network, receivers, result.leaders);
  std::vector<NodeId> unreached = reach.unreached();
  const auto degree = [&](NodeId node) { return static_cast<std::uint32_t>(network.in_degree(node)); };
  for (result.r = degree(std::ranges::min(unreached, {}, degree)) + 1; !reach.spread(result.r); --result.r)
    unreached = reach.unreached();
  result.r_at_most = result.r;
  result.witness = solver::leader_witness(network, std::move(unreached), result.leaders, result.r + 1);
  return result;
}

RobustnessCheck check_leader_robustness(const Network& network, std::vector<NodeId> leaders,
                                        std::uint32_t r) {
  RobustnessCheck result{r, 1, Verdict::holds, solver::proof::reach_from_leaders.name, std::nullopt};
  result.leaders = checked_leaders(network, std::move(leaders));
  const Network receivers = network.reversed();
  if (solver::Following reach(network, receivers, result.leaders); !reach.spread(r)) {
    result.verdict = Verdict::fails;
    result.witness = solver::leader_witness(network, reach.unreached(), result.leaders, r);
  }
  return result;
}

}  // namespace iabc
