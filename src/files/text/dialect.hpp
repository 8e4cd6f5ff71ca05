#pragma once

#include <string>
#include <string_view>

namespace iabc {

/// Such as #N/A, which is a cell and no comment.
bool starts_with_spreadsheet_error(std::string_view line);

inline bool starts_comment(std::string_view line) {
  return !line.empty() && ((line.front() == '#' && !starts_with_spreadsheet_error(line)) ||
                           line.front() == '%' || line.starts_with("//"));
}

/// Such as the line under the header of a Markdown table.
inline bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=+|:, \t") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos ||
          line.find("|:-") != std::string_view::npos);
}

/// The characters that may separate the fields of the first lines, the likeliest first. A space stands for
/// any run of blanks.
std::string plausible_delimiters(std::string_view content);

/// Where the parentheses that open the text close, as in the node "(0, 1)"; npos if they do not, nearby.
std::size_t closing_parenthesis(std::string_view text);

}  // namespace iabc
