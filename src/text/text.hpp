// The one place where bytes become text: UTF-8, with no byte-order mark and with "\n" ending lines.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace iabc {

inline constexpr std::size_t max_nesting = 200;

struct Text {
  std::string name;
  std::string content;
  /// Set if the encoding had to be assumed.
  std::string encoding_note;

  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;
  std::size_t line_at(std::size_t offset) const;
  [[noreturn]] void fail_at(std::size_t offset, const std::string& cause) const {
    fail(line_at(offset), cause);
  }
  [[noreturn]] void fail_nesting_at(std::size_t offset) const;
};

Text decode(std::string name, std::string bytes);
Text load_text(const std::string& path);

/// Removes and returns the first line.
std::string_view take_line(std::string_view& rest);

}  // namespace iabc
