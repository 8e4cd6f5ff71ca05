#include "simulate/rounds/pairs/every_strike.hpp"

#include <cmath>
#include <numeric>

#include "core/support/subsets.hpp"

namespace iabc::pairs {
namespace {

constexpr std::uint32_t most_listed_lines = 63;

bool has_line(std::uint64_t lines, std::uint32_t line) { return (lines >> line & 1U) != 0; }

}  // namespace

double EveryStrike::count(const Listener& upper, const Listener& lower, Strikes strikes) {
  if (std::max(upper.lines(), lower.lines()) > most_listed_lines) return HUGE_VAL;
  return subset_count(upper.senders(), strikes.upper) * subset_count(lower.senders(), strikes.lower);
}

void EveryStrike::list(const Side& side, std::uint32_t struck, std::vector<Strike>& strikes) {
  by_worth_.resize(side.listener->senders());
  std::iota(by_worth_.begin(), by_worth_.end(), 1);
  std::ranges::sort(by_worth_, std::greater<>(), [&](std::uint32_t line) { return side.worths[line]; });
  strikes.clear();
  for_each_subset(side.listener->senders(), struck, [&](std::span<const std::uint32_t> senders) {
    Strike strike{0, side.total_worth};
    for (const std::uint32_t sender : senders) {
      strike.lines |= std::uint64_t{2} << sender;
      strike.worth -= side.worths[sender + 1];
    }
    auto line = by_worth_.begin();
    for (std::uint32_t left_out = struck; left_out < side.listener->unkept(); ++left_out) {
      while (has_line(strike.lines, *line)) ++line;
      strike.worth -= side.worths[*line++];
    }
    strikes.push_back(strike);
  });
}

void EveryStrike::take_up(const Coupling& pair, Plan plan) {
  const std::uint32_t rows = pair.upper().lines();
  const std::uint32_t columns = pair.lower().lines();
  far_ = 8 * (pair.top() - pair.bottom());
  transport_.resize(rows + 1, columns + 1);
  for (std::uint32_t column = 0; column < columns; ++column) {
    std::transform(pair.costs(column), pair.costs(column) + rows, transport_.costs(column).begin(),
                   [&](float cost) { return cost - pair.bottom(); });
  }
  transport_.costs(columns)[0] = transport_.costs(0)[rows] = transport_.costs(columns)[rows] = far_;
  plan_.assign(plan.begin(), plan.end());
  transport_.take_up(plan_);
}

// Costs draw the struck lines to the spare ones, and keep the own lines from them. A plan that fails in that
// proves nothing.
double EveryStrike::cheapest(const Coupling& pair, std::uint64_t rows, std::uint64_t columns) {
  const std::uint32_t spare_row = pair.upper().lines();
  const std::uint32_t spare_column = pair.lower().lines();
  for (std::uint32_t row = 1; row < spare_row; ++row)
    transport_.costs(spare_column)[row] = has_line(rows, row) ? -far_ : 0;
  for (std::uint32_t column = 1; column < spare_column; ++column)
    transport_.costs(column)[spare_row] = has_line(columns, column) ? -far_ : 0;
  transport_.improve(plan_, 1e-5F * far_);
  double cost = 0;
  bool allowed = true;
  for_each_move(plan_, spare_row + 1, [&](std::uint32_t row, std::uint32_t column, std::uint32_t mass) {
    if (row == spare_row || column == spare_column) {
      allowed &= row != 0 && column != 0 && (row != spare_row || column != spare_column);
    } else {
      allowed &= !has_line(rows, row) && !has_line(columns, column);
      cost += static_cast<double>(mass) * pair.costs(column)[row];
    }
  });
  return allowed ? cost / pair.all_mass() : HUGE_VAL;
}

double EveryStrike::bound(const Coupling& pair, Plan plan, Strikes strikes, std::span<float> known,
                          std::pair<double, double> wanted) {
  auto [worst, most] = wanted;
  list(pair.upper(), strikes.upper, upper_);
  list(pair.lower(), strikes.lower, lower_);
  auto entry = known.begin();
  for (const Strike& rows : upper_) {
    for (const Strike& columns : lower_) {
      *entry = std::min(*entry, static_cast<float>(pair.with_worth(rows.worth + columns.worth)));
      ++entry;
    }
  }
  take_up(pair, plan);
  const auto solve = [&, &worst = worst](std::size_t index) {
    if (known[index] <= worst) return;
    const double cost =
        cheapest(pair, upper_[index / lower_.size()].lines, lower_[index % lower_.size()].lines);
    known[index] = std::min(known[index], static_cast<float>(cost));
    worst = std::max<double>(worst, known[index]);
  };
  solve(std::ranges::max_element(known) - known.begin());
  for (std::size_t index = 0; index < known.size(); ++index) {
    if (worst >= most - 4 * pair.slack()) return most;
    solve(index);
  }
  return std::min(worst, most);
}

}  // namespace iabc::pairs
