#include "simulate/rounds/pairs/transport.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/support/random.hpp"

namespace iabc::testing {
namespace {

/// With whole masses, some cheapest plan pairs off their units.
float cheapest_pairing(pairs::Transport& transport, const std::vector<std::uint32_t>& row_of_unit,
                       std::vector<std::uint32_t> column_of_unit) {
  float least = HUGE_VALF;
  std::ranges::sort(column_of_unit);
  for (bool more = true; more; more = std::ranges::next_permutation(column_of_unit).found) {
    float cost = 0;
    for (std::size_t unit = 0; unit < row_of_unit.size(); ++unit)
      cost += transport.costs(column_of_unit[unit])[row_of_unit[unit]];
    least = std::min(least, cost);
  }
  return least;
}

TEST(Transport, FindsTheCheapestPlanAgainAfterEveryChangeOfCosts) {
  Random random(82);
  for (int index = 0; index < 150; ++index) {
    const auto rows = static_cast<std::uint32_t>(1 + random.below(6));
    const auto columns = static_cast<std::uint32_t>(1 + random.below(6));
    std::vector<std::uint32_t> masses(rows + columns);
    std::vector<std::uint32_t> row_of_unit;
    std::vector<std::uint32_t> column_of_unit;
    for (std::uint32_t unit = 0; unit < 7; ++unit) {
      ++masses[row_of_unit.emplace_back(unit < rows ? unit : random.below(rows))];
      ++masses[rows + column_of_unit.emplace_back(unit < columns ? unit : random.below(columns))];
    }
    std::vector<pairs::Branch> plan(masses.size());
    pairs::Transport transport;
    for (int change = 0; change < 3; ++change) {
      transport.resize(rows, columns);
      for (std::uint32_t column = 0; column < columns; ++column) {
        for (float& cost : transport.costs(column)) cost = static_cast<float>(random.below(6));
      }
      std::vector<std::uint32_t> left = masses;
      if (change == 0) transport.start(plan, left);
      transport.take_up(plan);
      transport.improve(plan, 0.01F);
      float cost = 0;
      std::vector<std::uint32_t> moved(masses.size());
      pairs::for_each_move(plan, rows, [&](std::uint32_t row, std::uint32_t column, std::uint32_t mass) {
        cost += static_cast<float>(mass) * transport.costs(column)[row];
        moved[row] += mass;
        moved[rows + column] += mass;
      });
      EXPECT_EQ(moved, masses);
      EXPECT_EQ(cost, cheapest_pairing(transport, row_of_unit, column_of_unit));
    }
  }
}

}  // namespace
}  // namespace iabc::testing
