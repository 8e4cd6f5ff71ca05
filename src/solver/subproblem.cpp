#include "solver/subproblem.hpp"

#include <algorithm>
#include <utility>

namespace iabc::solver {

std::optional<Subproblem> split_off(Subproblem& path) {
  const auto fork = std::find_if(path.begin(), path.end(),
                                 [](const Decision& decision) { return decision.alternative != 0; });
  if (fork == path.end()) return std::nullopt;
  Subproblem other(path.begin(), fork);
  other.push_back({fork->node, std::exchange(fork->alternative, 0), 0});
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

}  // namespace iabc::solver
