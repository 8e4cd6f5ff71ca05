#include "iabc/protocol/rule.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/support/random.hpp"
#include "simulate/rules/heap_rule.hpp"

namespace iabc::testing {
namespace {

template <class Real>
Real updated(Rule rule, Real own, const std::vector<Real>& received, std::size_t faults) {
  std::vector<Real> scratch(2 * received.size());
  return protocol::update(rule, own, received.data(), received.size(), faults, scratch.data());
}

/// The values that the rule averages, by sorting.
template <class Real>
std::vector<Real> kept_values(Rule rule, Real own, std::vector<Real> values, std::size_t faults) {
  std::ranges::sort(values);
  for (std::size_t step = 0; step < faults && rule != Rule::average; ++step) {
    if (!values.empty() && (rule == Rule::trimmed || values.front() < own)) values.erase(values.begin());
    if (!values.empty() && (rule == Rule::trimmed || values.back() > own)) values.pop_back();
  }
  values.push_back(own);
  return values;
}

TEST(Rules, MatchExactArithmetic) {
  EXPECT_TRUE(rc::check([](std::int8_t own, const std::vector<std::int8_t>& small, std::uint8_t choice) {
    // Multiples of the number averaged make every step exact.
    const auto rule = static_cast<Rule>(choice % 3);
    const std::size_t faults = choice / 3 % 6;
    std::vector<double> values(small.begin(), small.end());
    const std::vector<double> kept = kept_values<double>(rule, own, values, faults);
    const auto scale = static_cast<double>(kept.size());
    for (double& value : values) value *= scale;
    RC_ASSERT(updated(rule, own * scale, values, faults) == std::accumulate(kept.begin(), kept.end(), 0.0));
  }));
}

template <class Real>
void expect_within_kept_values() {
  using Limits = std::numeric_limits<Real>;
  const std::vector<Real> centres{0, Limits::denorm_min(), Limits::min(), Real(0.1),
                                  1, Limits::max() / 3,    Limits::max()};
  Random random(31);
  for (int index = 0; index < 20'000; ++index) {
    const Real usual = centres[random.below(centres.size())];
    const auto draw = [&] {
      Real value =
          random.chance(0.8) ? usual : centres[random.below(centres.size())] * (random.chance(0.5) ? 1 : -1);
      for (std::uint64_t steps = random.below(3); steps > 0; --steps) value = std::nextafter(value, Real{0});
      return value;
    };
    std::vector<Real> values(random.below(12));
    std::ranges::generate(values, draw);
    const Real own = draw();
    const auto rule = static_cast<Rule>(random.below(3));
    const std::size_t faults = random.below(3);
    const auto [low, high] = std::ranges::minmax(kept_values(rule, own, values, faults));
    const Real next = updated(rule, own, values, faults);
    ASSERT_TRUE(low <= next && next <= high) << low << " " << next << " " << high;
  }
}

TEST(Rules, NeverLeaveTheKeptValuesOrOverflow) {
  expect_within_kept_values<double>();
  expect_within_kept_values<float>();
}

TEST(Rules, TreatLiesAndGapsAsDocumented) {
  EXPECT_EQ(updated<double>(Rule::trimmed, 1, {1e308, 2, 3, 0}, 1), 2);
  EXPECT_EQ(updated<double>(Rule::trimmed, 0.1, std::vector(9, 0.1), 2), 0.1);
  EXPECT_EQ(updated<double>(Rule::trimmed, 7, {1, 2}, 1), 7);
  for (const double gap : {std::nan(""), HUGE_VAL, -HUGE_VAL})
    EXPECT_EQ(updated<double>(Rule::average, 1, {gap, 4}, 0), 2);
}

TEST(Rule, HeapsGiveTheBitsOfTheSieves) {
  Random random(7);
  for (int count = 0; count < 3000; ++count) {
    const auto draw = [&] {
      return random.chance(0.5) ? random.unit() - 0.5
                                : std::array{0.0, -0.0, 0.25, HUGE_VAL}.at(random.below(4));
    };
    std::vector<double> received(1 + random.below(100));
    std::ranges::generate(received, draw);
    std::vector<double> scratch(2 * received.size());
    const std::size_t trim = 1 + random.below(received.size());
    const double own = std::min(draw(), 1.0);
    for (const Trimming trimming : {Trimming::extremes, Trimming::beyond_own}) {
      const double sieved =
          protocol::trim_and_average(trimming, own, received.data(), received.size(), trim, scratch.data());
      ASSERT_EQ(std::bit_cast<std::uint64_t>(
                    simulation::trim_by_heaps<double>(trimming, own, received, trim, scratch.data())),
                std::bit_cast<std::uint64_t>(sieved));
    }
  }
}

}  // namespace
}  // namespace iabc::testing
