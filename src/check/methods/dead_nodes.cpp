#include "check/methods/dead_nodes.hpp"

namespace iabc::solver {

Question with_dead_as_removed(const Question& question, const Trust& trust) {
  const bool are_alike = question.relief == Relief::removal || question.budget == 0;
  if (question.lost == 0 || !are_alike || !trust.empty()) return question;
  return {question.threshold, question.budget + question.lost, Relief::removal};
}

std::optional<Solution> split_too_few_survivors(const Network& network, const Question& question) {
  const auto size = static_cast<std::int64_t>(network.node_count());
  const std::int64_t members = std::min<std::int64_t>(size, 2 * std::int64_t{question.threshold});
  const std::int64_t removed =
      std::min<std::int64_t>(size - members, question.removes() ? question.budget : 0);
  if (members < 2 || size - members - removed > question.lost || network.has_parallel_links())
    return std::nullopt;
  Solution solution(size, role::lost);
  std::fill_n(solution.begin(), members + removed, role::removed);
  std::fill_n(solution.begin(), members, role::right);
  std::fill_n(solution.begin(), members / 2, role::left);
  return solution;
}

Solution with_fewest_dead(const Graph& graph, const Question& question, Solution solution) {
  if (decides_deaths_first(graph.trust(), question)) return solution;
  const auto is_member = [&](NodeId node) { return (solution[node] & role::either_side) != 0; };
  std::vector<int> excesses(graph.size(), -question.threshold);
  std::int64_t links_left = question.relief == Relief::links ? question.budget : 0;
  const auto count_against = [&](NodeId sender, int step) {
    for (const NodeId node : graph.receivers(sender)) {
      if (!is_member(node) || (solution[sender] & role::harmless(solution[node] == role::left ? 0 : 1)) != 0)
        continue;
      links_left += std::max(excesses[node], 0) - std::max(excesses[node] + step, 0);
      excesses[node] += step;
    }
  };
  for (NodeId node = 0; node < graph.size(); ++node) count_against(node, 1);
  int faulty = 0;
  for (NodeId node = 0; node < graph.size(); ++node) {
    if ((solution[node] & (role::removed | role::lost)) == 0) continue;
    solution[node] = role::centre;
    count_against(node, 1);
    if (links_left >= 0) continue;
    count_against(node, -1);
    solution[node] = question.removes() && faulty++ < question.budget ? role::removed : role::lost;
  }
  return solution;
}

}  // namespace iabc::solver
