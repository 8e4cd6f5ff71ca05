// The paper's t_end, in logarithms, and the propagation bound.
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "core/network/degrees.hpp"
#include "core/support/watch.hpp"
#include "simulate/rounds/bounds.hpp"

namespace iabc::analysis {
namespace {

constexpr std::size_t logarithm_steps = 64;
constexpr long double log_of_zero = -HUGE_VALL;
constexpr long double log_of_ten = std::numbers::ln10_v<long double>;

long double log_sum(long double a, long double b) {
  if (a < b) std::swap(a, b);
  return b == log_of_zero ? a : a + std::log1p(std::exp(b - a));
}

/// The logarithms of `total` choose 0 to `most`, as far as they exist.
std::vector<long double> log_binomials(std::size_t total, std::size_t most) {
  std::vector<long double> logs{0};
  for (std::size_t k = 1; k <= std::min(total, most); ++k)
    logs.push_back(logs.back() + std::log(static_cast<long double>(total - k + 1) / k));
  return logs;
}

/// Coefficients as logarithms, cut off above `degree`.
std::vector<long double> log_product(const std::vector<long double>& a, const std::vector<long double>& b,
                                     std::size_t degree, Watch& watch) {
  std::vector<long double> product(std::min(a.size() + b.size() - 1, degree + 1), log_of_zero);
  for (std::size_t i = 0; i < a.size(); ++i) {
    watch.spend(logarithm_steps * b.size());
    for (std::size_t j = 0; j < b.size() && i + j < product.size(); ++j)
      product[i + j] = log_sum(product[i + j], a[i] + b[j]);
  }
  return product;
}

long double log_total(const std::vector<long double>& logs) {
  long double total = log_of_zero;
  for (const long double term : logs) total = log_sum(total, term);
  return total;
}

// A node's polynomial counts, at x^k, the ways for k of its links to be faulty and up to f more to be
// removed.
long double log_reduced_graphs(const Network& network, std::size_t faults, Watch watch) {
  std::map<std::size_t, std::size_t> nodes_by_degree;
  for (NodeId node = 0; node < network.node_count(); ++node) ++nodes_by_degree[network.in_degree(node)];
  std::vector<long double> all{0};
  for (auto [degree, count] : nodes_by_degree) {
    std::vector<long double> factor = log_binomials(degree, faults);
    for (std::size_t k = 0; k < factor.size(); ++k) {
      watch.spend(logarithm_steps * factor.size());
      factor[k] += log_total(log_binomials(degree - k, faults));
    }
    for (; count > 0; count /= 2) {
      if (count % 2 == 1) all = log_product(all, factor, faults, watch);
      if (count > 1) factor = log_product(factor, factor, faults, watch);
    }
  }
  return log_total(all);
}

}  // namespace

// A weight is shared among up to f links, which the paper bounds by n. Parallel links can be more.
double paper_beta(const Network& network, std::uint32_t faults) {
  const std::size_t sharers =
      std::max<std::size_t>(network.node_count(), network.has_parallel_links() ? faults : 0);
  return 1 /
         (4 * static_cast<double>(sharers) * static_cast<double>(in_degree_extremes(network).greatest + 1));
}

void add_paper_bound(const Network& network, const RoundsQuestion& question, RoundsResult& result,
                     const Deadline& deadline) try {
  const auto nodes = static_cast<long double>(network.node_count());
  const long double log_graphs = log_reduced_graphs(network, question.faults, Watch(&deadline));
  result.reduced_graphs_log10 = static_cast<double>(log_graphs / log_of_ten);
  result.beta = paper_beta(network, question.faults);
  const long double log_shrink =
      std::log(nodes * std::max(std::abs(question.low), std::abs(question.high)) / question.epsilon);
  if (log_shrink <= 0) return;  // One round is enough even by the paper's count.
  // t_end is r n ln(n max / epsilon) / beta^(r n), since beta^(r n) is tiny.
  const long double log_period = log_graphs + std::log(nodes);
  const long double log_exponent = log_period + std::log(-std::log10(static_cast<long double>(result.beta)));
  result.paper_log10 =
      static_cast<double>(std::exp(log_exponent) + (log_period + std::log(log_shrink)) / log_of_ten);
  result.paper_log10_log10 = static_cast<double>(log_exponent / log_of_ten);
} catch (const OutOfTime&) {
  result.beta = 0;
}

Guarantee propagation_bound(const Network& network, const RoundsQuestion& question) {
  const std::uint64_t period = network.node_count() * (question.lag + std::uint64_t{1}) - 1;
  const std::size_t trimmed =
      trimming_of(default_rule_under(network, threat_of(question))) == Trimming::beyond_own
          ? 0
          : 2 * std::size_t{question.faults};
  const auto most_averaged = static_cast<long double>(in_degree_extremes(network).greatest + 1 - trimmed);
  const long double log_removed = -std::log(most_averaged) * period - std::log(2.0L);
  return Goal(network, question)
      .by_tiny_gains(period, log_removed < -60 ? log_removed : std::log(-std::log1p(-std::exp(log_removed))));
}

}  // namespace iabc::analysis
