#include "core/support/unicode.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "core/support/words.hpp"

namespace iabc {
namespace {

const utf8proc_uint8_t* as_bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

/// Skips eight characters at a time.
std::string_view from_near_first_non_ascii(std::string_view text) {
  for (std::uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    if ((word & 0x8080808080808080U) != 0) break;
  }
  return text;
}

}  // namespace

std::optional<char32_t> take_character(std::string_view& rest) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t length = utf8proc_iterate(as_bytes(rest), std::ssize(rest), &code);
  rest.remove_prefix(length > 0 ? static_cast<std::size_t>(length) : 1);
  return length > 0 ? std::optional(static_cast<char32_t>(code)) : std::nullopt;
}

bool is_utf8(std::string_view bytes) {
  while (!(bytes = from_near_first_non_ascii(bytes)).empty()) {
    while (bytes.size() > 1 && static_cast<unsigned char>(bytes.front()) < 0x80) bytes.remove_prefix(1);
    if (!take_character(bytes)) return false;
  }
  return true;
}

void append_utf8(std::string& text, char32_t code_point) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  text.append(bytes.data(),
              bytes.data() + utf8proc_encode_char(static_cast<utf8proc_int32_t>(code_point), bytes.data()));
}

bool steers_display(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || code == 0x61C || code == 0x200E || code == 0x200F ||
         (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x206F) || code == 0xFFFE ||
         code == 0xFFFF;
}

std::string spelled_out(char32_t code) {
  const std::uint32_t number = code;
  return number < 0x100 ? fmt::format("\\x{:02x}", number) : fmt::format("\\u{:04x}", number);
}

std::string printable_lines(std::string_view text) {
  return replace_steering(text, [](char32_t code) {
    return code == '\n' || code == '\t' ? std::string(1, static_cast<char>(code)) : spelled_out(code);
  });
}

std::string printable_json(std::string_view json) {
  return replace_steering(json, [](char32_t code) {
    return code < ' ' ? std::string(1, static_cast<char>(code))
                      : fmt::format("\\u{:04x}", std::uint32_t{code});
  });
}

std::string folded(std::string_view text) {
  if (std::ranges::all_of(text, [](char letter) { return static_cast<unsigned char>(letter) < 0x80; }))
    return lower_case(text);
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t length =
      utf8proc_map(as_bytes(text), std::ssize(text), &mapped,
                   static_cast<utf8proc_option_t>(UTF8PROC_COMPAT | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD |
                                                  UTF8PROC_IGNORE));
  const std::unique_ptr<void, decltype(&std::free)> owner(mapped, &std::free);
  return length < 0 ? std::string(text) : std::string(mapped, mapped + length);
}

}  // namespace iabc
