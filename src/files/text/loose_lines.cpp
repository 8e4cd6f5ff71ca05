#include "files/text/loose_lines.hpp"

#include "core/support/words.hpp"
#include "files/text/dialect.hpp"

namespace iabc {

bool for_each_line(const Text& text,
                   const std::function<bool(std::string_view line, std::size_t number)>& visit) {
  std::size_t number = 0;
  for (std::string_view rest = text.content; !rest.empty();) {
    std::string_view line = trimmed(take_line(rest));
    ++number;
    if (line.find_first_not_of(",; \t") == std::string_view::npos || starts_comment(line) || is_rule(line))
      continue;
    line = trimmed(line.substr(0, find_bare(line, [](std::string_view tail) {
                                 return tail.starts_with(" # ") || tail.starts_with(" // ");
                               })));
    if (!visit(line, number)) return false;
  }
  return true;
}

std::size_t find_bare(std::string_view text, const std::function<bool(std::string_view rest)>& matches) {
  for (std::size_t index = 0; index < text.size(); ++index) {
    const std::string_view rest = text.substr(index);
    if (matches(rest)) return index;
    const bool starts_word = index == 0 || (!is_letter(text[index - 1]) && !is_digit(text[index - 1]));
    std::size_t close = std::string_view::npos;
    if (rest[0] == '"' || (rest[0] == '\'' && starts_word)) close = rest.substr(0, 1000).find(rest[0], 1);
    if (rest[0] == '(') close = closing_parenthesis(rest);
    if (close != std::string_view::npos) index += close;
  }
  return std::string_view::npos;
}

std::vector<std::string_view> split_bare(std::string_view text, std::string_view marks) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, find_bare(text, [&](std::string_view rest) {
                                                return marks.find(rest[0]) != std::string_view::npos;
                                              }));
    if (!trimmed(part).empty()) parts.push_back(trimmed(part));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
  }
  return parts;
}

std::string_view bare_name(std::string_view text) {
  text = trimmed(text);
  const bool quoted =
      text.size() >= 2 && (text[0] == '"' || text[0] == '\'') && text.find(text[0], 1) == text.size() - 1;
  return quoted ? text.substr(1, text.size() - 2) : text;
}

}  // namespace iabc
