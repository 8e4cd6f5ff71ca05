#include "check/methods/size_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace iabc::solver {
namespace {

/// The bound for two sets is the stronger only where some nodes are in neither.
std::size_t matrices_for(const Question& question) {
  return question.relief == Relief::links || question.relief == Relief::local_removal ? 1 : 2;
}

}  // namespace

SizeBound::SizeBound(const Graph& graph) : graph_(graph), mixing_(graph) {
  for (NodeId node = 0; node < graph.size(); ++node) {
    most_receivers_ = std::max(most_receivers_, std::ssize(graph.receivers(node)));
    most_links_ = std::max({most_links_, graph.senders(node).size(), graph.receivers(node).size()});
    paths_of_two_ += graph.receivers(node).size() * graph.receivers(node).size();
  }
}

SizeBound::Strength SizeBound::strength_needed(const Question& question) const {
  if (!sizes(question, {}).both_fit) return degrees;
  return sizes(question, {certified_[0]}).both_fit ? both_eigenvalues : one_eigenvalue;
}

std::uint64_t SizeBound::estimate_cost() const {
  return 40 * graph_.network().link_count() + std::uint64_t{graph_.size()} * graph_.size() + 50'000;
}

std::uint64_t SizeBound::certify_cost(const Question& question) const {
  const auto factorising = static_cast<std::uint64_t>(std::pow(graph_.size(), 3) / 64);
  return matrices_for(question) == 1 ? factorising : 2 * factorising + paths_of_two_ / 4;
}

std::int64_t SizeBound::least_with(std::int64_t paid, const Question& question,
                                   const Eigenvalues& eigenvalues) const {
  const std::int64_t nodes = graph_.size();
  const auto& [lambda, sigma_squared] = eigenvalues;
  const std::int64_t parallel = graph_.network().most_parallel();
  std::int64_t size = 1;
  for (; 2 * size <= nodes && size + paid < nodes; ++size) {
    const std::int64_t allowed =
        question.threshold * size + (question.relief == Relief::links ? question.budget : 0);
    // A paid node relieves its links into the members.
    const std::int64_t affordable = allowed + paid * std::min(size * parallel, most_receivers_);
    if (mixing_.fewest_links_into(size) - size * (size - 1) * parallel > affordable) continue;
    // The margin is far above the rounding error of sums this short.
    if (lambda &&
        predicted_[size] - *lambda * static_cast<double>(size * (nodes - size)) / static_cast<double>(nodes) >
            static_cast<double>(affordable) + 1e-3)
      continue;
    if (!sigma_squared ||
        !mixing_.exceeds(size, nodes - size - paid, std::sqrt(std::max(*sigma_squared, 0.0)),
                         static_cast<double>(allowed)))
      break;
  }
  return size;
}

Sizes SizeBound::sizes(const Question& question, const Eigenvalues& eigenvalues) const {
  if (question.relief == Relief::local_removal) return sizes(question.without_local_budget(), eigenvalues);
  const std::int64_t nodes = graph_.size();
  const std::int64_t most_paid =
      question.relief == Relief::links ? 0 : std::min<std::int64_t>(question.budget, nodes);
  // By k: the fewest members of a side that k others help, by being paid for or dead.
  std::vector<std::int64_t> least;
  for (std::int64_t helpers = 0; helpers <= most_paid + question.lost; ++helpers)
    least.push_back(least_with(helpers, question, eigenvalues));
  Sizes found{static_cast<int>(std::min(std::ranges::min(least), nodes)), false};
  for (std::int64_t dead = 0; dead <= question.lost && !found.both_fit; ++dead) {
    // By k: the fewest nodes that a side takes up, with at most k paid ones among them.
    std::vector<std::int64_t> room;
    for (std::int64_t paid = 0; paid <= most_paid; ++paid) {
      room.push_back(std::min(least[paid + dead] + paid, room.empty() ? nodes : room.back()));
      if (question.relief != Relief::exemption)
        found.both_fit |= 2 * least[paid + dead] + paid + dead <= nodes;
    }
    for (std::int64_t paid = 0; paid <= most_paid && question.relief == Relief::exemption; ++paid)
      found.both_fit |= room[paid] + room[most_paid - paid] + dead <= nodes;
  }
  return found;
}

void SizeBound::estimate(const Question& question) {
  for (std::size_t matrix = 0; matrix < matrices_for(question); ++matrix) {
    if (!estimated_[matrix]) estimated_[matrix] = estimate_eigenvalue(graph_, static_cast<Matrix>(matrix));
  }
  if (!predicted_.empty()) return;
  const NodeId nodes = graph_.size();
  std::vector<double> terms(nodes);
  predicted_.assign(nodes / 2 + 1, 0);
  for (NodeId size = 1; 2 * size <= nodes; ++size) {
    const double share = static_cast<double>(size) / nodes;
    for (NodeId node = 0; node < nodes; ++node) {
      terms[node] = graph_.degree(node) -
                    share * (graph_.degree(node) + static_cast<double>(graph_.receivers(node).size()));
    }
    std::nth_element(terms.begin(), terms.begin() + size, terms.end());
    predicted_[size] = std::accumulate(terms.begin(), terms.begin() + size,
                                       share * share * static_cast<double>(graph_.network().link_count()));
  }
}

Sizes SizeBound::hoped(const Question& question) {
  estimate(question);
  return sizes(question, estimated_);
}

bool SizeBound::certify(const Question& question, Workers& workers, const Deadline& deadline) {
  estimate(question);
  for (std::size_t matrix = 0; matrix < matrices_for(question) && proved(question).both_fit; ++matrix) {
    const double estimate = estimated_[matrix].value_or(0);
    for (const double allowance : {1e-3, 2e-2, 2e-1}) {
      // The last tenth is for the checker of certificates, which rounds in its own way.
      const double margin = allowance * (std::abs(estimate) + 0.1);
      const double candidate = estimate + 0.9 * margin;
      if (tried_[matrix] || certified_[matrix]) break;
      if (is_eigenvalue_below(graph_, static_cast<Matrix>(matrix), candidate, workers, deadline)) {
        certified_[matrix] = std::ceil((estimate + margin) / eigenvalue_step + 1) * eigenvalue_step;
      } else if (deadline.passed()) {
        return false;
      }
    }
    tried_[matrix] = true;
  }
  return true;
}

}  // namespace iabc::solver
