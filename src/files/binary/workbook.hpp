// Excel's .xlsx. Errors name no file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace iabc {

struct Sheet {
  std::string name;
  /// A line for each row: CSV, or the bare cells if they fill only one column.
  std::string lines;
  bool is_csv = true;
  bool hidden = false;
  /// By a filter, or by hand. They are among the lines.
  std::size_t hidden_rows = 0;
  /// The first with a formula that was never computed; 0 if there is none.
  std::size_t uncomputed_row = 0;
};

/// Stands in the lines for each such formula.
inline constexpr char uncomputed_mark = '\x01';

/// In the order of the tabs, without those that have no cells. Formulas give the values that were saved,
/// dates are in ISO form, and a merged cell has its value in each of its rows.
std::vector<Sheet> parse_workbook(std::string_view bytes);

}  // namespace iabc
