#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <bit>

#include "iabc/simulate.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

/// In-degrees from 0 to about 60, with a few hubs.
Network uneven_network(Random& random, NodeId size) {
  std::vector<Link> links;
  for (NodeId to = 0; to < size; ++to) {
    for (std::uint64_t left = random.below(to % 50 == 0 ? 300 : 60); left > 0; --left)
      links.push_back({static_cast<NodeId>(random.below(size)), to});
  }
  return {size, links};
}

/// Runs the simulator, and checks every round against the plain rule bit for bit.
void expect_plain_rule(const Network& network, RunOptions options) {
  std::vector<double> before;
  options.rounds = 3;
  options.on_round = [&](std::uint64_t round, std::span<const double> states, std::span<const Fault> faults) {
    for (NodeId node = 0; round > 0 && node < states.size(); ++node) {
      std::vector<double> received;
      for (const NodeId sender : network.senders(node)) {
        const auto fault = std::ranges::find(faults, Link{sender, node}, &Fault::link);
        received.push_back(fault == faults.end() ? before[sender] : fault->value.value_or(before[node]));
      }
      std::vector<double> scratch(2 * received.size());
      const double plain = protocol::update(options.rule.value_or(Rule::trimmed), before[node],
                                            received.data(), received.size(), options.faults, scratch.data());
      ASSERT_EQ(std::bit_cast<std::uint64_t>(plain), std::bit_cast<std::uint64_t>(states[node]))
          << "node " << node << " f " << options.faults;
    }
    before.assign(states.begin(), states.end());
  };
  EXPECT_EQ(simulate(network, options).rounds, 3U);
}

TEST(Kernel, MatchesThePlainRuleOnEveryInstructionSet) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    SCOPED_TRACE(hwy::TargetName(target));
    Random random(41);
    for (const std::uint32_t faults : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 14, 1000}) {
      for (const Rule rule : {Rule::trimmed, Rule::wmsr, Rule::average}) {
        const Network network = faults % 4 == 3 ? ring(45, 9) : uneven_network(random, 61);
        RunOptions options;
        options.faults = faults;
        options.actual_faults = 3;
        options.rule = rule;
        options.attack = static_cast<Attack>(random.below(5));
        const double scale = random.chance(0.2) ? 1.7e308 : 1;
        for (std::size_t node = 0; node < network.node_count(); ++node) {
          options.inputs.push_back(random.chance(0.3) ? -0.0 : scale * (2 * random.unit() - 1));
        }
        expect_plain_rule(network, options);
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
}

TEST(Kernel, MatchesThePlainRuleOnEveryThreadCount) {
  Random random(42);
  const Network network = uneven_network(random, 5000);
  for (const unsigned threads : {1, 2, 7}) {
    RunOptions options;
    options.faults = 3;
    options.threads = threads;
    expect_plain_rule(network, options);
  }
}

}  // namespace
}  // namespace iabc::testing
