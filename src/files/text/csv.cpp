#include "files/text/csv.hpp"

#include <algorithm>
#include <array>

#include "core/support/words.hpp"
#include "files/text/dialect.hpp"
#include "iabc/error.hpp"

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

bool may_look_like_a_link(std::string_view text) {
  const auto has = [&](std::string_view mark) { return text.find(mark) != std::string_view::npos; };
  return text.ends_with(':') || text == "-" ||
         std::ranges::any_of(std::array{": ", ":[", "->", "<-", "=>", "--", "===", " - ", "\xE2\x86",
                                        "\xE2\x80\x93", "\xE2\x80\x94"},
                             has);
}

void require_csv_names(const Network& network, const std::string& path) {
  for (NodeId node = 0; node < network.node_count(); ++node) {
    if (const std::string name = network.name(node);
        name.find_first_of(std::string_view("\r\0", 2)) != std::string::npos)
      throw InputError(path, 0, "the name " + quote(name) + " could not be read back from CSV");
  }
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
                     trimmed(text) == text && !starts_comment(text) && !may_look_like_a_link(text);
  return plain ? field : csv_quoted(field);
}

}  // namespace iabc
