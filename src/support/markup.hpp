#pragma once

#include <string>
#include <string_view>

namespace iabc {

/// XML 1.0 has no way to write most control characters.
inline bool is_illegal_in_xml(char letter) {
  return static_cast<unsigned char>(letter) < ' ' && letter != '\t' && letter != '\n' && letter != '\r';
}

/// Safe as text or as a quoted attribute in XML and HTML.
inline std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (is_illegal_in_xml(letter)) {
      escaped += "\\x" + std::to_string(letter / 16) + "0123456789abcdef"[letter % 16];
    } else if (std::string_view("&<>\"'\t\n\r").find(letter) != std::string_view::npos) {
      escaped += "&#" + std::to_string(letter) + ";";
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

}  // namespace iabc
