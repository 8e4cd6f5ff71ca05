// A rule that has no kernel, and looks at its senders and at all coordinates.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "simulate/rules/engine.hpp"
#include "simulate/rules/tiles.hpp"

namespace iabc::simulation {
namespace {

/// Copies the received state that lies farthest from the own one, and adds its sender's number.
void follow_the_farthest(const Hearing& heard, std::span<double> next) {
  double farthest = -1;
  std::ranges::copy(heard.own, next.begin());
  for (std::size_t link = 0; link < heard.senders().size(); ++link) {
    double distance = 0;
    for (std::size_t column = 0; column < next.size(); ++column)
      distance += std::abs(heard.from(link)[column] - heard.own[column]);
    if (distance <= farthest) continue;
    farthest = distance;
    std::ranges::transform(heard.from(link), next.begin(),
                           [&](double value) { return value + heard.senders()[link]; });
  }
}

constexpr RuleEntry farthest_rule{Trimming::other, "it is a test", follow_the_farthest};

Network two_send_to_the_first() { return {3, {{1, 0}, {2, 0}}}; }

TEST(WholeVectorRule, SeesSendersCoordinatesAndFaults) {
  const Network network = two_send_to_the_first();
  const std::vector<float> states{0, 0, 50, 0, 40, 40};
  std::vector<float> next(states.size());
  Workers workers(1);
  advance_vectors<float>(network, farthest_rule, 1, states, next, workers);
  EXPECT_EQ(next, (std::vector<float>{42, 42, 50, 0, 40, 40}));

  PlainRule<float> plain(network, farthest_rule, 1, 2);
  std::vector<Fault> lies{{{1, 0}, std::nullopt}, {{1, 0}, 90}};
  plain.apply(lies, states.data(), next.data());
  EXPECT_EQ(next, (std::vector<float>{1, 91, 50, 0, 40, 40}));

  plain.silence(std::vector<NodeId>{2});
  plain.update(0, 0, 2, states.data(), {}, next.data());
  EXPECT_EQ(next, (std::vector<float>{51, 1, 50, 0, 40, 40}));
}

TEST(WholeVectorRule, AlsoTakesSingleValues) {
  const Network network = two_send_to_the_first();
  const LaneLayout layout(network);
  const std::vector<double> states{0, 50, 40};
  std::vector<double> next(states.size());
  Workers workers(1);
  Engine(network, layout, farthest_rule, 1, workers).advance(states, range_of(states), next, {});
  EXPECT_EQ(next, (std::vector<double>{51, 50, 40}));
}

TEST(Rules, EachEntryIsAsItsRowSays) {
  for (const std::string_view name : rule_names()) {
    const RuleEntry& entry = entry_of(parse_rule(name));
    EXPECT_EQ(entry.trimming, trimming_of(parse_rule(name))) << name;
    EXPECT_EQ(entry.has_kernel(), entry.update == nullptr) << name;
  }
}

}  // namespace
}  // namespace iabc::simulation
