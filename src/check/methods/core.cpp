#include "check/methods/core.hpp"

#include <algorithm>
#include <numeric>

#include "check/methods/reach.hpp"

namespace iabc::solver {
namespace {

std::vector<NodeId> greedy_clique(const Graph& graph, NodeId seed, std::size_t wanted) {
  std::vector<NodeId> clique;
  std::vector<NodeId> candidates(graph.senders(seed).begin(), graph.senders(seed).end());
  std::vector<NodeId> common;
  for (NodeId next = seed;;
       next = std::ranges::max(candidates, {}, [&](NodeId node) { return graph.receivers(node).size(); })) {
    clique.push_back(next);
    for (const auto neighbours : {graph.senders(next), graph.receivers(next)}) {
      common.clear();
      std::ranges::set_intersection(candidates, neighbours, std::back_inserter(common));
      std::swap(candidates, common);
    }
    if (clique.size() == wanted || candidates.empty()) return clique;
  }
}

class CliqueTrial {
 public:
  CliqueTrial(const Graph& graph, const Question& question, std::int64_t effort)
      : graph_(graph),
        wanted_(unsplittable_clique(question)),
        reach_(graph, question, static_cast<int>(graph.network().most_parallel())),
        effort_(effort) {}

  /// Among the cliques whose lowest node this is.
  bool succeeds_from(NodeId node) {
    const auto senders = graph_.network().simple().senders(node);
    return extend(node, {std::ranges::upper_bound(senders, node), senders.end()});
  }
  /// Whether the effort ran out well on the way from a clique.
  bool was_cut_short() const { return was_cut_short_; }
  const std::vector<NodeId>& clique() const { return clique_; }
  bool has_effort() const { return effort_ > 0; }

 private:
  bool extend(NodeId node, std::vector<NodeId> candidates) {
    effort_ -= 4 * std::ssize(candidates) + 8;
    std::erase_if(candidates, [&](NodeId other) {
      return !graph_.network().has_link({other, node}) || !graph_.network().has_link({node, other});
    });
    clique_.push_back(node);
    bool found = clique_.size() == wanted_ && reach_.reaches_all(clique_, effort_, [] { return false; });
    if (clique_.size() == wanted_) was_cut_short_ = !has_effort() && reach_.proved().size() > 10 * wanted_;
    while (!found && has_effort() && clique_.size() < wanted_ &&
           clique_.size() + candidates.size() >= wanted_) {
      const NodeId next = candidates.back();
      candidates.pop_back();
      found = extend(next, candidates);
    }
    if (!found) clique_.pop_back();
    return found;
  }

  const Graph& graph_;
  std::size_t wanted_;
  Reach<Graph> reach_;
  std::int64_t effort_;
  std::vector<NodeId> clique_;
  bool was_cut_short_ = false;
};

}  // namespace

// Of 2t + 1 nodes, the smaller side's members each hear more than the threshold t from outside, and t links
// too many between them. Of 2t + 2 nodes, that is at least t + 1.
std::size_t unsplittable_clique(const Question& question) {
  if (question.lost > 0) return unsplittable_clique(question.without_losses()) + question.lost;
  const std::size_t threshold = question.threshold;
  const std::size_t budget = question.budget;
  if (question.removes()) return 2 * threshold + budget + 1;
  const bool spends_enough =
      question.relief == Relief::links && budget >= std::max<std::size_t>(threshold, 1);
  return spends_enough ? 2 * budget + 2 : 2 * threshold + 1;
}

Reached reach_from_cliques(const Graph& graph, const Question& question, std::int64_t effort,
                           std::vector<NodeId>* core) {
  CliqueTrial trial(graph, question, effort);
  for (NodeId node = 0; node < graph.size() && trial.has_effort(); ++node) {
    if (!trial.succeeds_from(node)) continue;
    if (core != nullptr) *core = trial.clique();
    return Reached::all;
  }
  return trial.was_cut_short() ? Reached::still_going : Reached::stuck;
}

bool grows_from_clique(const Graph& graph, const Question& question, NodeId rank, std::vector<NodeId>* core) {
  if (rank >= graph.size()) return false;
  std::vector<NodeId> nodes(graph.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::ranges::nth_element(nodes, nodes.begin() + rank, std::greater<>(),
                           [&](NodeId node) { return std::pair(graph.receivers(node).size(), node); });
  std::vector<NodeId> reached = greedy_clique(graph, nodes[rank], unsplittable_clique(question));
  if (reached.size() < unsplittable_clique(question)) return false;

  std::vector<int> missing(graph.size(), question.threshold +
                                             graph.links_relieved(question.relief, question.budget) +
                                             graph.links_relieved(Relief::removal, question.lost) + 1);
  for (const NodeId node : reached) missing[node] = 0;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const NodeId receiver : graph.receivers(reached[next])) {
      if (--missing[receiver] == 0) reached.push_back(receiver);
    }
  }
  if (reached.size() < graph.size()) return false;
  if (core != nullptr)
    core->assign(reached.begin(),
                 reached.begin() + static_cast<std::ptrdiff_t>(unsplittable_clique(question)));
  return true;
}

}  // namespace iabc::solver
