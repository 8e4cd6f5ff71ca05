#pragma once

#include <string>
#include <string_view>

#include "core/support/unicode.hpp"

namespace iabc {

/// XML 1.0 has no way to write these.
inline bool is_illegal_in_xml(char32_t code) {
  return (code < ' ' && code != '\t' && code != '\n' && code != '\r') || code == 0xFFFE || code == 0xFFFF;
}

inline bool fits_in_xml(std::string_view text) {
  while (!text.empty()) {
    if (is_illegal_in_xml(take_character(text).value_or(0))) return false;
  }
  return true;
}

/// Safe as text or as a quoted attribute in XML and HTML. What XML cannot hold is spelled out.
inline std::string escape_markup(std::string_view text) {
  const auto reference = [](char32_t code) { return "&#" + std::to_string(code) + ";"; };
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("&<>\"'").find(letter) != std::string_view::npos) {
      escaped += reference(static_cast<char32_t>(letter));
    } else {
      escaped += letter;
    }
  }
  return replace_steering(
      escaped, [&](char32_t code) { return is_illegal_in_xml(code) ? spelled_out(code) : reference(code); });
}

}  // namespace iabc
