#include "files/text/csv.hpp"

#include "core/support/words.hpp"
#include "files/text/dialect.hpp"

namespace iabc {

bool needs_formula_guard(std::string_view text) {
  const std::size_t start = text.find_first_not_of("' ");
  if (start == std::string_view::npos ||
      std::string_view("=+-@\t\r").find(text[start]) == std::string_view::npos)
    return false;
  const bool plain_number =
      text.find_first_not_of("+-.0123456789") == std::string_view::npos && parse_number(text);
  return !plain_number;
}

std::string csv_quoted(std::string_view text) {
  std::string field = "\"";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

std::string csv_field(std::string_view text) {
  std::string field(text);
  if (needs_formula_guard(text)) field.insert(0, 1, '\'');
  const bool plain = text.find_first_of(",;|\"\t\n\r#(){}") == std::string_view::npos &&
                     trimmed(text) == text && !starts_comment(text);
  return plain ? field : csv_quoted(field);
}

}  // namespace iabc
