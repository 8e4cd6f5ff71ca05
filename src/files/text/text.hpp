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
  /// False for a binary file, whose content stays as it is.
  bool has_lines = true;
  /// For a table that was made from a part of a file: the line of the file that each of its lines stands for.
  std::vector<std::size_t> file_lines{};

  std::size_t file_line(std::size_t line) const {
    return line > 0 && line <= file_lines.size() ? file_lines[line - 1] : (file_lines.empty() ? line : 0);
  }
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;
  std::size_t line_at(std::size_t offset) const;
  [[noreturn]] void fail_at(std::size_t offset, const std::string& cause) const {
    fail(line_at(offset), cause);
  }
  [[noreturn]] void fail_nesting_at(std::size_t offset) const;
};

/// By the first bytes, so that the rest need not be read. The message names the format where it can.
void refuse_binary(const std::string& name, std::string_view head);
Text decode(std::string name, std::string bytes);
Text load_text(const std::string& path);

/// Removes and returns the first line.
std::string_view take_line(std::string_view& rest);

}  // namespace iabc
