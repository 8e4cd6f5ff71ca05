#include "solver/core.hpp"

#include <algorithm>
#include <numeric>

namespace iabc::solver {
namespace {

/// A clique of this size cannot be split.
std::size_t unsplittable_clique(const Question& question) {
  // Of 2t + 1 nodes, the smaller side has at most t, and its members each hear t + 1 or more from outside.
  const std::size_t plain = 2 * static_cast<std::size_t>(question.threshold) + 1;
  if (question.relief == Relief::exemption || question.budget == 0) return plain;
  // With one more node that side costs at least t + 1 links.
  return plain +
         (question.relief == Relief::links && question.budget <= question.threshold ? 1 : question.budget);
}

std::vector<NodeId> greedy_clique(const Graph& graph, NodeId seed, std::size_t wanted) {
  std::vector<NodeId> clique;
  std::vector<NodeId> candidates(graph.senders(seed).begin(), graph.senders(seed).end());
  for (NodeId next = seed;;
       next = std::ranges::max(candidates, {}, [&](NodeId node) { return graph.receivers(node).size(); })) {
    clique.push_back(next);
    std::erase_if(candidates, [&](NodeId node) {
      return !graph.network().has_link({node, next}) || !graph.network().has_link({next, node});
    });
    if (clique.size() == wanted || candidates.empty()) return clique;
  }
}

}  // namespace

bool grows_from_clique(const Graph& graph, const Question& question, NodeId rank) {
  if (rank >= graph.size()) return false;
  std::vector<NodeId> nodes(graph.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::ranges::nth_element(nodes, nodes.begin() + rank, std::greater<>(),
                           [&](NodeId node) { return std::pair(graph.receivers(node).size(), node); });
  std::vector<NodeId> reached = greedy_clique(graph, nodes[rank], unsplittable_clique(question));
  if (reached.size() < unsplittable_clique(question)) return false;

  std::vector<int> missing(graph.size(), question.most_outside() + 1);
  for (const NodeId node : reached) missing[node] = 0;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const NodeId receiver : graph.receivers(reached[next])) {
      if (--missing[receiver] == 0) reached.push_back(receiver);
    }
  }
  return reached.size() == graph.size();
}

}  // namespace iabc::solver
