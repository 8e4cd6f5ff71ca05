#include "check/methods/linear.hpp"

#include "core/network/strong_components.hpp"

namespace iabc::solver {
namespace {

// Over parallel links, one node can sway the others, and then it need not hear anyone.
std::optional<Solution> isolate_among_parallel_links(const Network& network, const Question& question) {
  const auto [weakest, second] = two_weakest_nodes(network);
  const auto excess = [&](std::size_t links) {
    return std::max(static_cast<std::int64_t>(links) - question.threshold, std::int64_t{0});
  };
  const std::int64_t left_over =
      (question.relief == Relief::links ? question.budget : 0) - excess(network.in_degree(weakest));
  std::int64_t cost_of_rest = 0;
  for (NodeId node = 0; node < network.node_count(); ++node)
    cost_of_rest += excess(network.multiplicity({weakest, node}));
  if (std::min(cost_of_rest, excess(network.in_degree(second))) > left_over) return std::nullopt;
  Solution solution(network.node_count(), cost_of_rest <= left_over ? role::right : role::centre);
  solution[weakest] = role::left;
  solution[second] = role::right;
  return solution;
}

std::optional<NodeId> weakest_beyond_trust(const Network& network, const Trust& trust) {
  std::optional<NodeId> weakest;
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if ((!weakest || network.in_degree(node) < network.in_degree(*weakest)) && !trust.has(node) &&
        !trust.has_any(network.senders(node)))
      weakest = node;
  }
  return weakest;
}

}  // namespace

std::pair<NodeId, NodeId> two_weakest_nodes(const Network& network) {
  std::pair<NodeId, NodeId> found{0, 1};
  for (NodeId node = 1; node < network.node_count(); ++node) {
    if (network.in_degree(node) < network.in_degree(found.second)) found.second = node;
    if (network.in_degree(found.second) < network.in_degree(found.first))
      std::swap(found.first, found.second);
  }
  return found;
}

std::optional<Solution> split_source_components(const Network& network) {
  Solution solution(network.node_count(), role::centre);
  int side = 0;
  for_each_strong_component(network, [&](std::span<const NodeId> members, bool is_source) {
    if (!is_source) return true;
    for (const NodeId node : members) solution[node] = role::member(side);
    return ++side < 2;
  });
  return side == 2 ? std::optional(std::move(solution)) : std::nullopt;
}

bool splits_at_threshold(const Network& network, const Solution& solution, int threshold) {
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const auto is_outside = [&](NodeId sender) { return solution[sender] != solution[node]; };
    if (solution[node] != role::centre &&
        std::ranges::count_if(network.senders(node), is_outside) > threshold)
      return false;
  }
  return true;
}

std::optional<Solution> isolate_weakest_node(const Network& network, const Question& question,
                                             const Trust& trust) {
  if (question.threshold == 0 || network.node_count() < 2) return std::nullopt;
  if (network.has_parallel_links()) {
    auto solution = isolate_among_parallel_links(network, question);
    return solution && respects(trust, network, *solution) ? solution : std::nullopt;
  }
  const std::optional<NodeId> found = weakest_beyond_trust(network, trust);
  if (!found) return std::nullopt;
  const NodeId weakest = *found;
  const auto senders = network.senders(weakest);
  const int excess = static_cast<int>(senders.size()) - question.threshold;
  // Exempt senders leave the other side, which can then ignore them only within its threshold.
  const int relief = question.relief == Relief::exemption ? std::min(question.budget, question.threshold - 1)
                                                          : question.budget;
  if (excess > relief + question.lost) return std::nullopt;

  Solution solution(network.node_count(), role::right);
  solution[weakest] = role::left;
  for (int index = 0; index < excess; ++index) {
    if (index >= relief) {
      solution[senders[index]] = role::lost;
    } else if (question.relief != Relief::links) {
      solution[senders[index]] = question.removes() ? role::removed : role::exempt_left;
    }
  }
  return solution;
}

}  // namespace iabc::solver
