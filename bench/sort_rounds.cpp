// The obvious simulator, as a peer: std::sort at every node. Usage: sort_rounds NETWORK F ROUNDS PERIOD
// It draws new inputs every PERIOD rounds, since sorting states that have become equal is unusually fast.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/support/random.hpp"
#include "iabc/formats.hpp"

int main(int count, char** words) try {
  if (count != 5) return 2;
  const iabc::Network network = iabc::read_network(words[1]).network;
  const std::ptrdiff_t faults = std::stol(words[2]);
  std::vector<double> states(network.node_count());
  std::vector<double> next = states;
  std::vector<double> received;
  iabc::Random random(1);
  const long period = std::stol(words[4]);
  for (long round = 0, rounds = std::stol(words[3]); round < rounds; ++round) {
    if (round % period == 0) std::ranges::generate(states, [&] { return random.unit(); });
    for (iabc::NodeId node = 0; node < states.size(); ++node) {
      received.clear();
      for (const iabc::NodeId sender : network.senders(node)) received.push_back(states[sender]);
      std::sort(received.begin(), received.end());
      const std::ptrdiff_t kept = std::ssize(received) - 2 * faults;
      next[node] = kept <= 0
                       ? states[node]
                       : std::accumulate(received.begin() + faults, received.end() - faults, states[node]) /
                             static_cast<double>(kept + 1);
    }
    states.swap(next);
  }
  fmt::print("{}\n", states[0]);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
