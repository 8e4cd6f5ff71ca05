#include "solver/linear.hpp"

namespace iabc::solver {

std::optional<Solution> split_source_components(const Network& network) {
  const Components found = components(network);
  if (found.sources.size() < 2) return std::nullopt;
  Solution solution(network.node_count(), role::centre);
  for (const int side : sides) {
    for (const NodeId node : found.sources[side]) solution[node] = role::member(side);
  }
  return solution;
}

std::optional<Solution> isolate_weakest_node(const Network& network, const Question& question) {
  if (question.threshold == 0 || network.node_count() < 2) return std::nullopt;
  NodeId weakest = 0;
  for (NodeId node = 1; node < network.node_count(); ++node) {
    if (network.in_degree(node) < network.in_degree(weakest)) weakest = node;
  }
  const auto senders = network.senders(weakest);
  const int excess = static_cast<int>(senders.size()) - question.threshold;
  // Exempt senders leave the other side, which can then ignore them only within its threshold.
  const int relief = question.relief == Relief::exemption ? std::min(question.budget, question.threshold - 1)
                                                          : question.budget;
  if (excess > relief) return std::nullopt;

  Solution solution(network.node_count(), role::right);
  solution[weakest] = role::left;
  for (int index = 0; index < excess && question.relief != Relief::links; ++index) {
    solution[senders[index]] = question.relief == Relief::removal ? role::removed : role::exempt_left;
  }
  return solution;
}

}  // namespace iabc::solver
