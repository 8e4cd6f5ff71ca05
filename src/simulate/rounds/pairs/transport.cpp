#include "simulate/rounds/pairs/transport.hpp"

#include <cmath>
#include <utility>

#include "simulate/rounds/pairs/lanes.hpp"

namespace iabc::pairs {
namespace {

/// Ties can make the method go round in circles. This is far more than it needs otherwise.
constexpr std::size_t most_pivots_per_line = 20;

}  // namespace

void Transport::resize(std::uint32_t rows, std::uint32_t columns) {
  rows_ = rows;
  columns_ = columns;
  stride_ = padded(rows);
  costs_.assign(stride_ * columns, 0);
  row_prices_.assign(stride_, -HUGE_VALF);
  prices_.resize(rows + columns);
  depths_.resize(rows + columns);
  order_.resize(rows + columns);
  marks_.resize(rows + columns);
  moving_.resize(rows + columns + 1);
}

void Transport::start(Plan plan, std::vector<std::uint32_t>& masses) {
  std::fill_n(row_prices_.begin(), rows_, 0);
  std::uint32_t open_rows = rows_;
  for (std::uint32_t column = 0; column < columns_; ++column) {
    const std::uint32_t line = rows_ + column;
    const float* const cost = costs(column).data();
    plan[line] = {};
    while (open_rows > 0 && plan[line].parent == Branch::root) {
      const float least = least_difference(cost, row_prices_.data(), stride_);
      std::uint32_t row = 0;
      while (cost[row] - row_prices_[row] != least) ++row;
      // The last column is the root, and the last row stays open for it.
      if (column + 1 < columns_ && (masses[line] <= masses[row] || open_rows == 1)) {
        plan[line] = {row, masses[line]};
        masses[row] -= masses[line];
      } else {
        plan[row] = {line, masses[row]};
        masses[line] -= masses[row];
        row_prices_[row] = -HUGE_VALF;
        --open_rows;
      }
    }
  }
}

void Transport::take_up(Plan plan) {
  std::ranges::fill(marks_, 0);
  auto placed = order_.begin();
  for (std::uint32_t first = 0; first < plan.size(); ++first) {
    const auto start = placed;
    for (std::uint32_t line = first; line != Branch::root && marks_[line] == 0; line = plan[line].parent)
      marks_[*placed++ = line] = 1;
    std::reverse(start, placed);
  }
  prices_[order_[0]] = 0;
  depths_[order_[0]] = 0;
}

void Transport::find_prices(Plan plan, std::size_t from) {
  for (const std::uint32_t line : std::span(order_).subspan(from)) {
    const std::uint32_t parent = plan[line].parent;
    const std::uint32_t row = std::min(line, parent);
    prices_[line] = costs_[(line + parent - row - rows_) * stride_ + row] - prices_[parent];
    depths_[line] = depths_[parent] + 1;
  }
  std::copy_n(prices_.begin(), rows_, row_prices_.begin());
}

void Transport::improve(Plan plan, float tolerance) {
  find_prices(plan, 1);
  std::size_t pivots = 0;
  for (std::uint32_t column = 0, passed = 0; passed < columns_;
       column = column + 1 < columns_ ? column + 1 : 0) {
    const float* const cost = costs(column).data();
    const float least = least_difference(cost, row_prices_.data(), stride_);
    ++passed;
    if (least - prices_[rows_ + column] >= -tolerance) continue;
    if (++pivots > most_pivots_per_line * plan.size()) return;
    std::uint32_t row = 0;
    while (cost[row] - row_prices_[row] != least) ++row;
    pivot(plan, row, rows_ + column);
    passed = 0;
  }
}

// The new move closes a cycle with the tree. Going up from either of its ends, the branches give up mass and
// take it by turns, and the first that runs dry leaves.
void Transport::pivot(Plan plan, std::uint32_t row, std::uint32_t column_line) {
  const auto for_each_in_cycle = [&](auto visit) {
    for (std::uint32_t above_row = row, above_column = column_line; above_row != above_column;) {
      const bool row_side = depths_[above_row] >= depths_[above_column];
      std::uint32_t& line = row_side ? above_row : above_column;
      visit(line, row_side, (line < rows_) == row_side);
      line = plan[line].parent;
    }
  };
  std::uint32_t moved = ~std::uint32_t{0};
  std::uint32_t leaving = row;
  for_each_in_cycle([&](std::uint32_t line, bool row_side, bool gives) {
    if (!gives || plan[line].mass > moved || (plan[line].mass == moved && !row_side)) return;
    moved = plan[line].mass;
    leaving = line;
  });
  if (moved > 0)
    for_each_in_cycle(
        [&](std::uint32_t line, bool, bool gives) { plan[line].mass += gives ? -moved : moved; });
  if (leaving >= rows_) std::swap(row, column_line);
  rehang(plan, leaving, row, {column_line, moved});
}

void Transport::rehang(Plan plan, std::uint32_t old_top, std::uint32_t new_top, Branch branch) {
  constexpr std::uint32_t on_path = 2;
  std::ranges::fill(marks_, 0);
  std::size_t moving = 0;
  for (std::uint32_t line = new_top; marks_[old_top] == 0;) {
    marks_[moving_[moving++] = line] = on_path;
    const Branch old = std::exchange(plan[line], branch);
    branch = {line, old.mass};
    line = old.parent;
  }
  // Without branches, since no processor can guess which lines move.
  std::size_t staying = 1;
  for (const std::uint32_t line : std::span(order_).subspan(1)) {
    const bool placed = marks_[line] == on_path;
    const bool follows = (marks_[plan[line].parent] != 0) & !placed;
    marks_[line] += follows;
    order_[staying] = moving_[moving] = line;
    moving += follows;
    staying += !(placed | follows);
  }
  std::copy_n(moving_.begin(), moving, order_.begin() + static_cast<std::ptrdiff_t>(staying));
  find_prices(plan, staying);
}

}  // namespace iabc::pairs
