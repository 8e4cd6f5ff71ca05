// A bound over several rounds, for small networks: every input of zeros and ones, with all nodes pushed up.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/network/degrees.hpp"
#include "core/threat/requirements.hpp"
#include "simulate/rounds/bounds.hpp"

namespace iabc::analysis {
namespace {

constexpr std::size_t most_envelope_senders = 64;
using Envelope = std::array<double, envelope_limit>;

/// Faults replace the f lowest values by lies that are trimmed, and the next f lowest are trimmed too.
double push_up(const Network& network, std::size_t faults, Envelope& states) {
  Envelope next{};
  std::array<double, most_envelope_senders> heard{};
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

Guarantee envelope_bound(const Network& network, const RoundsQuestion& question, const Deadline& deadline) {
  constexpr std::size_t longest_period = 24;
  const std::size_t size = network.node_count();
  const DegreeExtremes degrees = in_degree_extremes(network);
  if (size > envelope_limit || degrees.greatest > most_envelope_senders ||
      degrees.least < senders_to_trim(question.faults))
    return {};
  std::array<double, longest_period> rates{};
  rates.fill(0.5);  // What a split gives once one envelope is at 0 and the other still at 1.
  for (unsigned set = 1; set < 1U << (size - 1); ++set) {
    if (set % 256 == 0 && deadline.passed()) return {};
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
    if (rates.back() >= 1) return {};
  }
  const Goal goal(network, question);
  Guarantee best;
  for (std::size_t period = 1; period <= longest_period; ++period)
    best.strengthen(goal.by_repeating(period, -std::log(rates[period - 1])));
  return best;
}

}  // namespace iabc::analysis
