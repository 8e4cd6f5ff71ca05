/// @file
/// Numbers and users' text, as iabc reads and shows them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace iabc {

/// "1 link", "2,000 links".
std::string counted(std::uint64_t count, std::string_view noun);
std::string grouped_digits(std::uint64_t count);
/// User text with control and direction-changing characters spelled out, so that it cannot steer a terminal.
std::string printable(std::string_view text);
/// As `printable`, for text whose lines and tabs are its own.
std::string printable_lines(std::string_view text);
/// User text in quotes, printable and cut short, for a message.
std::string quote(std::string_view text);
/// The word as one would type it in a shell.
std::string shell_word(const std::string& word);

/// Any float as C writes it, whatever the locale; NaN and infinities too.
std::optional<double> parse_number(std::string_view text);
std::optional<std::uint64_t> parse_count(std::string_view text);

}  // namespace iabc
