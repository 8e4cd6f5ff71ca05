#include "core/support/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/support/unicode.hpp"
#include "iabc/error.hpp"

namespace iabc {

std::string grouped_digits(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return grouped_digits(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string printable(std::string_view text) { return replace_steering(text, spelled_out); }

std::string shortened(std::string_view text, std::size_t most) {
  std::size_t length = std::min(text.size(), most);
  // Never cut inside a UTF-8 character.
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) ++length;
  return std::string(text.substr(0, length)) + (length < text.size() ? "..." : "");
}

std::string quote(std::string_view text) { return fmt::format("'{}'", printable(shortened(text, 60))); }

std::string quoted_list(std::span<const std::string> names) {
  constexpr std::size_t long_enough = 240;
  std::string list;
  for (; !names.empty() && list.size() < long_enough; names = names.subspan(1))
    list += (list.empty() ? "" : ", ") + quote(names[0]);
  return list + (names.empty() ? "" : " and " + grouped_digits(names.size()) + " more");
}

std::string shell_word(const std::string& word) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,@=";
  if (!word.empty() && word[0] != '=' && word.find_first_not_of(plain) == std::string::npos) return word;
  std::string quoted = "'";
  for (const char letter : printable(word))
    quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return quoted + "'";
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  const auto blank = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
  while (!text.empty() && (blank(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(blank(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (blank(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(blank(text.back()) ? 1 : 2);
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), word) != choices.end();
}

std::size_t choose(std::string_view what, std::string_view name, std::span<const std::string_view> choices) {
  const auto found = std::find(choices.begin(), choices.end(), name);
  if (found == choices.end()) {
    throw InputError(
        fmt::format("unknown {} {}; choose from {}", what, quote(name), fmt::join(choices, ", ")));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

namespace {

template <class Number>
std::optional<Number> parse_whole_text(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) { return parse_whole_text<double>(text); }
std::optional<std::uint64_t> parse_count(std::string_view text) {
  return parse_whole_text<std::uint64_t>(text);
}

}  // namespace iabc
