// A workbook stores a date as a number of days. Only the cell's style says that it is one.
#pragma once

#include <vector>

#include "files/text/xml.hpp"

namespace iabc {

class CellStyles {
 public:
  CellStyles() = default;
  CellStyles(pugi::xml_node style_sheet, bool counts_from_1904);

  /// A date in ISO form, or a length of time in seconds. Beside a date, that is the time of day instead.
  /// Nothing for a plain number.
  std::optional<std::string> spelled(double days, std::size_t style, bool follows_date) const;
  bool has_times() const { return !kinds_.empty(); }

  enum class Kind { number, date, date_and_time, time };

 private:
  /// By style. Empty if all are numbers.
  std::vector<Kind> kinds_;
  double days_to_add_ = 0;
};

}  // namespace iabc
