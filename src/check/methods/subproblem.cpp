#include "check/methods/subproblem.hpp"

#include <algorithm>

namespace iabc::solver {

std::optional<Subproblem> split_off(Subproblem& path) {
  const auto fork = std::find_if(path.begin(), path.end(),
                                 [](const Decision& decision) { return decision.alternative != 0; });
  if (fork == path.end()) return std::nullopt;
  Subproblem other(path.begin(), fork);
  other.push_back(fork->second_branch());
  fork->alternative = 0;
  return other;
}

void split_into(std::vector<Subproblem>& open, std::size_t wanted) {
  for (std::size_t before = 0; before != open.size();) {
    before = open.size();
    for (std::size_t index = 0; index < before && open.size() < wanted; ++index) {
      if (auto other = split_off(open[index])) open.push_back(std::move(*other));
    }
  }
}

// A refutation at the head of one path may still be open in another.
std::vector<NodeId> refuted_members(const std::vector<Subproblem>& open) {
  std::vector<NodeId> nodes;
  for (std::size_t depth = 0; !open.empty(); ++depth) {
    const auto refutes_it = [&](const Subproblem& path) {
      return depth < path.size() && !path[depth].is_assumption() &&
             (path[depth].taken & role::either_side) == 0 && path[depth].node == open[0][depth].node;
    };
    if (!std::ranges::all_of(open, refutes_it)) break;
    nodes.push_back(open[0][depth].node);
  }
  return nodes;
}

double share_left(const std::vector<Subproblem>& open) {
  constexpr double first_branch_share = 0.125;
  double left = 0;
  for (const Subproblem& path : open) {
    double below = 1;
    for (const Decision& decision : path) {
      if (decision.alternative != 0) left += below * (1 - first_branch_share);
      below *= decision.is_assumption() ? first_branch_share : 1 - first_branch_share;
    }
    left += below;
  }
  return left;
}

}  // namespace iabc::solver
