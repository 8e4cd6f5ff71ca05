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
  /// Why its content cannot be used; empty if it can.
  std::string obstacle;
};

/// In the order of the tabs, without those that have no cells. Formulas give the values that were saved.
std::vector<Sheet> parse_workbook(std::string_view bytes);

}  // namespace iabc
