#include "solver/core.hpp"

#include <algorithm>
#include <numeric>

#include "condition/requirements.hpp"

namespace iabc::solver {
namespace {

/// A clique of this size cannot be split: it tolerates a fault model that is at least as harsh.
std::size_t unsplittable_clique(const Question& question) {
  // With nothing to spend, or only exemptions, it is enough that the smaller side hears too many.
  if (question.relief == Relief::exemption || question.budget == 0)
    return least_nodes(Model::malicious, question.threshold);
  return least_nodes(question.relief == Relief::links ? Model::link : Model::node,
                     std::max(question.threshold, question.budget));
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

  std::vector<int> missing(graph.size(),
                           question.threshold + graph.links_relieved(question.relief, question.budget) + 1);
  for (const NodeId node : reached) missing[node] = 0;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const NodeId receiver : graph.receivers(reached[next])) {
      if (--missing[receiver] == 0) reached.push_back(receiver);
    }
  }
  return reached.size() == graph.size();
}

}  // namespace iabc::solver
