// A bound over several rounds, for small networks. Scale the states to [0, 1], and let S be the nodes above
// 1/2. The states are at most (1 + [S]) / 2, and the update is monotone and commutes with scaling. So after
// t rounds the maximum is at most (1 + U(S)) / 2, where U(S) is the maximum after t rounds from 1 on S and 0
// elsewhere, with every node pushed up by f faults in every round. Likewise the minimum is at least
// (1 - U(rest)) / 2. The spread is therefore multiplied by at most the largest (U(S) + U(rest)) / 2.
//
// Pushing every node at once is more than the link model allows, so this helps only (2f+1)-robust networks.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "analysis/bounds.hpp"

namespace iabc::analysis {
namespace {

using Envelope = std::array<double, envelope_limit>;

/// Faults replace the f lowest values by lies that are trimmed, and the next f lowest are trimmed too.
double push_up(const Network& network, std::size_t faults, Envelope& states) {
  Envelope next{};
  Envelope heard{};
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const auto end = std::ranges::transform(network.senders(node), heard.begin(), [&](NodeId sender) {
                       return states[sender];
                     }).out;
    const auto kept = heard.begin() + 2 * faults;
    std::partial_sort(heard.begin(), kept, end);
    next[node] = std::accumulate(kept, end, states[node]) / static_cast<double>(end - kept + 1);
  }
  states = next;
  return *std::ranges::max_element(states);
}

}  // namespace

std::optional<std::uint64_t> envelope_bound(const Network& network, const RoundsQuestion& question,
                                            const Deadline& deadline) {
  constexpr std::size_t longest_period = 24;
  const std::size_t size = network.node_count();
  if (size > envelope_limit) return std::nullopt;
  std::array<double, longest_period> rates{};
  rates.fill(0.5);  // What a split gives once one envelope is at 0 and the other still at 1.
  for (unsigned set = 1; set < 1U << (size - 1); ++set) {
    if (set % 256 == 0 && deadline.passed()) return std::nullopt;
    Envelope inside{};
    Envelope outside{};
    for (unsigned node = 0; node < size; ++node) ((set >> node & 1U) != 0 ? inside : outside)[node] = 1;
    for (double& rate : rates) {
      const double reached =
          (push_up(network, question.faults, inside) + push_up(network, question.faults, outside)) / 2;
      rate = std::max(rate, reached + 1e-12);
      // Envelopes never rise, so this split cannot be the worst for any longer period either.
      if (reached + 1e-12 <= rates.back()) break;
    }
    if (rates.back() >= 1) return std::nullopt;
  }
  std::optional<std::uint64_t> best;
  for (std::size_t period = 1; period <= longest_period; ++period) {
    if (rates[period - 1] >= 1) continue;
    const auto rounds = rounds_for(question, period, std::log(1.0L - rates[period - 1])).exact;
    if (rounds && (!best || rounds < best)) best = rounds;
  }
  return best;
}

}  // namespace iabc::analysis
