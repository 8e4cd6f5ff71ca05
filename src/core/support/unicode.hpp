#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "iabc/text.hpp"

namespace iabc {

/// Removes and returns the first character of non-empty text. A byte that is not UTF-8 gives nothing.
std::optional<char32_t> take_character(std::string_view& rest);
bool is_utf8(std::string_view bytes);
void append_utf8(std::string& text, char32_t code_point);
inline bool is_code_point(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

/// Control characters, line separators, those that change the direction of writing, and non-characters.
bool steers_display(char32_t code);
/// "\x1b" or "\u202e".
std::string spelled_out(char32_t code);

/// Puts `replace(character)` in place of each character that steers a display, and spells out bytes that are
/// not UTF-8.
template <class Replace>
std::string replace_steering(std::string_view text, Replace replace) {
  std::string safe;
  safe.reserve(text.size());
  while (!text.empty()) {
    const std::string_view before = text;
    if (text.front() >= ' ' && text.front() <= '~') {
      safe += text.front();
      text.remove_prefix(1);
    } else if (const auto code = take_character(text); !code) {
      safe += spelled_out(static_cast<unsigned char>(before.front()));
    } else if (steers_display(*code)) {
      safe += replace(*code);
    } else {
      safe += before.substr(0, before.size() - text.size());
    }
  }
  return safe;
}

/// JSON with the same value, in which nothing but the blanks between values steers a display.
std::string printable_json(std::string_view json);

/// The same for all texts that differ only in case or in Unicode form.
std::string folded(std::string_view text);

}  // namespace iabc
