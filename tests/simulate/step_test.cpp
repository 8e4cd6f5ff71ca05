#include "iabc/step.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cmath>
#include <cstring>

#include "iabc/error.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

/// Mostly ordinary, and in some tables with a few values that a kernel could trip over.
template <class Real>
std::vector<Real> awkward_states(Random& random, std::size_t count) {
  using Limits = std::numeric_limits<Real>;
  const std::array<Real, 6> wild{Limits::quiet_NaN(), Limits::infinity(), -Limits::infinity(),
                                 Limits::max(),       Limits::lowest(),   Limits::denorm_min()};
  const double wildness = random.chance(0.5) ? 0 : 0.004;
  std::vector<Real> states(count);
  for (Real& state : states)
    state = random.chance(wildness) ? wild[random.below(wild.size())]
                                    : static_cast<Real>(random.chance(0.2) ? -0.0 : 2 * random.unit() - 1);
  return states;
}

template <class Real>
void expect_step_by_plain_rule(Random& random, const Network& network, std::size_t width,
                               std::uint32_t faults, StepOptions options) {
  const std::vector<Real> states = awkward_states<Real>(random, network.node_count() * width);
  std::vector<Fault> lies;
  const std::vector<Link> links = network.links();
  for (std::size_t link = random.below(50); link < links.size() && lies.size() < 3 * width;
       link += 1 + random.below(50)) {
    for (std::size_t column = 0; column < width; ++column)
      lies.push_back({links[link], random.chance(0.2) ? std::nullopt : std::optional(4 * random.unit() - 2)});
  }
  options.lies = lies;
  std::vector<Real> next(states.size());
  step(network, states, next, faults, options);
  std::vector<Real> received;
  for (std::size_t index = 0; index < states.size(); ++index) {
    const auto node = static_cast<NodeId>(index / width);
    received.clear();
    for (const NodeId sender : network.senders(node)) {
      received.push_back(states[sender * width + index % width]);
      for (std::size_t lie = index % width; lie < lies.size(); lie += width) {
        if (lies[lie].link == Link{sender, node})
          received.back() = static_cast<Real>(lies[lie].value.value_or(std::nan("")));
      }
    }
    std::vector<Real> scratch(2 * received.size());
    const Real plain = protocol::update(options.rule, states[index], received.data(), received.size(), faults,
                                        scratch.data());
    ASSERT_TRUE(std::isnan(plain) ? std::isnan(next[index])
                                  : plain == next[index] && std::signbit(plain) == std::signbit(next[index]))
        << "node " << node << " of width " << width << " at f " << faults;
  }
}

TEST(Step, MatchesThePlainRuleOnEveryInstructionSet) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    SCOPED_TRACE(hwy::TargetName(target));
    Random random(161);
    for (const std::uint32_t faults : {0, 1, 2, 3, 4, 5, 6, 7, 1000}) {
      for (const Rule rule : {Rule::trimmed, Rule::wmsr, Rule::average}) {
        const Network network = random_network(random, 24, 0.2 + 0.7 * random.unit());
        expect_step_by_plain_rule<double>(random, network, 1 + random.below(19), faults, {rule});
        expect_step_by_plain_rule<float>(random, network, 1 + random.below(35), faults, {rule});
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
}

TEST(Step, MatchesThePlainRuleAcrossTilesAndThreads) {
  Random random(162);
  for (const unsigned threads : {1, 2}) {
    expect_step_by_plain_rule<double>(random, clique(20), 2503, 2, {Rule::trimmed, {}, threads});
    expect_step_by_plain_rule<float>(random, ring(4000, 3), 51, 1, {Rule::wmsr, {}, threads});
  }
}

TEST(Step, RefusesTablesThatDoNotFit) {
  std::vector<double> states(12);
  std::vector<double> next(12);
  const std::vector<Fault> one_coordinate{{{0, 1}, 1.0}};
  const std::vector<Fault> no_link(3, {{0, 0}, 1.0});
  EXPECT_THROW(step(clique(5), states, next, 1), InputError);
  EXPECT_THROW(step(clique(4), states, std::span(next).first(8), 1), InputError);
  EXPECT_THROW(step(clique(4), states, states, 1), InputError);
  EXPECT_THROW(step(clique(4), states, next, 1, {Rule::trimmed, one_coordinate}), InputError);
  EXPECT_THROW(step(clique(4), states, next, 1, {Rule::trimmed, no_link}), InputError);
}

}  // namespace
}  // namespace iabc::testing
