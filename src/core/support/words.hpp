#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "iabc/text.hpp"

namespace iabc {

/// Cut to about this many bytes, with dots for what is missing.
std::string shortened(std::string_view text, std::size_t most);

/// Each in quotes, with commas between them. A long list ends with the number of those left out.
std::string quoted_list(std::span<const std::string> names);

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
/// Of the English alphabet.
inline bool is_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);
/// The position of `name` among `choices`. Throws an InputError that lists them if it is not there.
std::size_t choose(std::string_view what, std::string_view name, std::span<const std::string_view> choices);

}  // namespace iabc
