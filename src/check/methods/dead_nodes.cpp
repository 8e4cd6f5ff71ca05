#include "check/methods/dead_nodes.hpp"

namespace iabc::solver {

Question with_dead_as_removed(const Question& question, const Trust& trust) {
  const bool are_alike = question.relief == Relief::removal || question.budget == 0;
  if (question.lost == 0 || !are_alike || !trust.empty()) return question;
  return {question.threshold, question.budget + question.lost, Relief::removal};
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
