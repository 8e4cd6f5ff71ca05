#include "solver/size_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/eigenvalue.hpp"

namespace iabc::solver {

SizeBound::SizeBound(const Graph& graph) : graph_(graph), degree_sums_(graph.size() + std::size_t{1}) {
  for (NodeId node = 0; node < graph.size(); ++node) {
    degree_sums_[node + 1] = graph.degree(node);
    most_receivers_ = std::max(most_receivers_, graph.receivers(node).size());
  }
  std::sort(degree_sums_.begin(), degree_sums_.end());
  std::partial_sum(degree_sums_.begin(), degree_sums_.end(), degree_sums_.begin());
}

std::uint64_t SizeBound::estimate_cost() const {
  return 40 * graph_.network().link_count() + std::uint64_t{graph_.size()} * graph_.size() + 50'000;
}

std::uint64_t SizeBound::certify_cost() const {
  return static_cast<std::uint64_t>(std::pow(graph_.size(), 3) / 64);
}

int SizeBound::least_size(const Question& question, std::optional<double> eigenvalue) const {
  const std::int64_t nodes = graph_.size();
  std::int64_t size = 1;
  for (; 2 * size <= nodes; ++size) {
    // A paid node relieves one link into each member that hears it.
    const std::int64_t per_unit =
        question.relief == Relief::links ? 1 : std::min(size, static_cast<std::int64_t>(most_receivers_));
    const std::int64_t affordable = question.threshold * size + question.budget * per_unit;
    if (degree_sums_[size] - size * (size - 1) > affordable) continue;
    if (!eigenvalue) break;
    const double entering =
        mixing_[size] - *eigenvalue * static_cast<double>(size * (nodes - size)) / static_cast<double>(nodes);
    // The margin is far above the rounding error of sums this short.
    if (entering <= static_cast<double>(affordable) + 1e-3) break;
  }
  return static_cast<int>(size);
}

void SizeBound::estimate() {
  if (estimated_) return;
  estimated_ = estimate_eigenvalue(graph_);
  const NodeId nodes = graph_.size();
  std::vector<double> terms(nodes);
  mixing_.assign(nodes / 2 + 1, 0);
  for (NodeId size = 1; 2 * size <= nodes; ++size) {
    const double share = static_cast<double>(size) / nodes;
    for (NodeId node = 0; node < nodes; ++node) {
      terms[node] = graph_.degree(node) -
                    share * (graph_.degree(node) + static_cast<double>(graph_.receivers(node).size()));
    }
    std::nth_element(terms.begin(), terms.begin() + size, terms.end());
    mixing_[size] = std::accumulate(terms.begin(), terms.begin() + size,
                                    share * share * static_cast<double>(graph_.network().link_count()));
  }
}

int SizeBound::hoped_size(const Question& question) {
  estimate();
  return least_size(question, estimated_);
}

void SizeBound::certify(Workers& workers, const Deadline& deadline) {
  estimate();
  tried_ = true;
  const double estimate = estimated_.value_or(0);
  for (const double allowance : {1e-3, 2e-2, 2e-1}) {
    const double candidate = estimate + allowance * (std::abs(estimate) + 0.1);
    if (is_eigenvalue_below(graph_, candidate, workers, deadline)) {
      certified_ = candidate;
      return;
    }
  }
}

}  // namespace iabc::solver
