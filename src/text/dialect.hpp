#pragma once

#include <string_view>

namespace iabc {

inline bool starts_comment(std::string_view line) {
  return !line.empty() && (line.front() == '#' || line.front() == '%' || line.starts_with("//"));
}

/// The character that separates the fields of most of the first lines; a space if only blanks do.
char detect_delimiter(std::string_view content);

}  // namespace iabc
