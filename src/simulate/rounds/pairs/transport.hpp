// Cheapest transport between two small sets, by the simplex method on a spanning tree. The same problem comes
// back in every round with slightly different costs, so the tree is the caller's to keep; general flow
// libraries start afresh.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace iabc::pairs {

/// Rows are lines 0 to rows - 1, and the columns follow. Each line but the root has a parent of the other
/// kind, and `mass` moves between the two.
struct Branch {
  static constexpr std::uint32_t root = ~std::uint32_t{0};
  std::uint32_t parent = root;
  std::uint32_t mass = 0;
};
using Plan = std::span<Branch>;

/// In a plan that has been made, the root is a column.
inline bool is_blank(Plan plan) { return plan[0].parent == Branch::root; }

/// Calls `visit(row, column, mass)` for all that the plan moves.
template <class Visit>
void for_each_move(Plan plan, std::uint32_t rows, Visit visit) {
  for (std::uint32_t line = 0; line < plan.size(); ++line) {
    const auto [parent, mass] = plan[line];
    if (mass > 0) line < rows ? visit(line, parent - rows, mass) : visit(parent, line - rows, mass);
  }
}

class Transport {
 public:
  void resize(std::uint32_t rows, std::uint32_t columns);
  /// One column's costs, by row.
  std::span<float> costs(std::uint32_t column) { return std::span(costs_).subspan(column * stride_, rows_); }

  /// Each column in turn takes from the cheapest rows that have mass left. `masses` is by line, and the rows'
  /// total must be the columns'.
  void start(Plan plan, std::vector<std::uint32_t>& masses);
  /// Before `improve`, unless that was last called with this plan.
  void take_up(Plan plan);
  /// Until no move would save `tolerance` a unit. The plan is feasible at every step.
  void improve(Plan plan, float tolerance);

 private:
  /// Of the lines from this place in `order_` on.
  void find_prices(Plan plan, std::size_t from);
  /// Cuts off the subtree below `old_top`, and hangs it from `branch` by its line `new_top`.
  void rehang(Plan plan, std::uint32_t old_top, std::uint32_t new_top, Branch branch);
  void pivot(Plan plan, std::uint32_t row, std::uint32_t column_line);

  std::uint32_t rows_ = 0;
  std::uint32_t columns_ = 0;
  std::size_t stride_ = 0;
  std::vector<float> costs_;
  /// Along the tree, a row's price and a column's add up to their cost.
  std::vector<float> row_prices_;
  std::vector<float> prices_;
  std::vector<std::uint32_t> depths_;
  /// Each line comes after its parent.
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> marks_;
  std::vector<std::uint32_t> moving_;
};

}  // namespace iabc::pairs
