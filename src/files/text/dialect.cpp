#include "files/text/dialect.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "core/support/words.hpp"
#include "files/text/text.hpp"

namespace iabc {
namespace {

/// The line with one letter in place of each quoted or bracketed part, whose punctuation means nothing.
std::string skeleton(std::string_view line) {
  std::string shape;
  line = line.substr(0, 4096);
  for (std::size_t index = 0; index < line.size() && !line.substr(index).starts_with(" # "); ++index) {
    const std::string_view rest = line.substr(index);
    std::size_t close = std::string_view::npos;
    if (rest[0] == '"') close = rest.find('"', 1);
    if (rest[0] == '{') close = rest.rfind('}');
    if (rest[0] == '(') close = closing_parenthesis(rest);
    // R labels a matrix with [,1] and [1,].
    if (rest[0] == '[' && (rest.starts_with("[,") || rest.substr(0, 10).find(",]") != std::string_view::npos))
      close = rest.find(']');
    shape += close == std::string_view::npos ? rest[0] : 'q';
    if (close != std::string_view::npos) index += close;
  }
  return shape;
}

/// "7 21,5 23" is three numbers with a decimal comma, not two fields.
bool commas_are_decimal(const std::string& line) {
  const std::string_view bare = trimmed(line);
  std::size_t blanks = 0;
  std::size_t commas_in_word = 0;
  for (std::size_t index = 0; index < bare.size(); ++index) {
    if (bare[index] == ' ' || bare[index] == '\t') {
      ++blanks;
      commas_in_word = 0;
    }
    if (bare[index] != ',') continue;
    if (index == 0 || index + 1 == bare.size() || !is_digit(bare[index - 1]) || !is_digit(bare[index + 1]) ||
        ++commas_in_word > 1)
      return false;
  }
  return blanks > 0;
}

bool only_numbers(const std::string& line) {
  return line.find_first_not_of("0123456789+-.eE \t") == std::string::npos;
}

using Lines = std::vector<std::string>;

bool splits_most(const Lines& lines, char delimiter) {
  // Lines of one word, such as the lone nodes of an adjacency list, have no vote.
  const auto voters = std::ranges::count_if(lines, [](const std::string& line) {
    return trimmed(line).find_first_of(" \t,;|") != std::string_view::npos;
  });
  const auto votes = std::ranges::count_if(lines, [&](const std::string& line) {
    // MATLAB ends the rows of a matrix with semicolons.
    return trimmed(line).find(delimiter) <
           trimmed(line).size() - (delimiter == ';' && !trimmed(line).empty() ? 1 : 0);
  });
  return votes > 0 && 2 * votes >= voters;
}

/// Every line has as many commas as the first, which lacks the other delimiter: that one is inside the cells.
bool commas_fit_better(const Lines& lines, char other) {
  const auto commas = std::ranges::count(lines[0], ',');
  const auto only_decimal = [&](std::string line) {
    std::ranges::replace(line, other, ' ');
    return commas_are_decimal(line);
  };
  return commas > 0 && lines[0].find(other) == std::string::npos && !only_decimal(lines.back()) &&
         std::ranges::all_of(
             lines, [&](const std::string& line) { return std::ranges::count(line, ',') == commas; });
}

char likeliest_delimiter(const Lines& lines) {
  const auto all_lines = [&](auto holds) { return std::ranges::all_of(lines, holds); };
  for (const char delimiter : {';', '\t', ',', '|'}) {
    if (!splits_most(lines, delimiter)) continue;
    if (commas_fit_better(lines, delimiter)) return ',';
    if (delimiter == '\t' && all_lines(only_numbers) &&
        !all_lines([](const std::string& line) { return line.find(' ') == std::string::npos; }))
      return ' ';
    if (delimiter == '\t' &&
        all_lines([](const std::string& line) { return line.find(",\t") != std::string::npos; }))
      return ',';
    if (delimiter == ',' && all_lines(commas_are_decimal)) return ' ';
    return delimiter;
  }
  return ' ';
}

}  // namespace

bool starts_with_spreadsheet_error(std::string_view line) {
  return is_one_of(line.substr(0, line.substr(0, 8).find_first_of(" \t\n,;|")),
                   {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"});
}

std::size_t closing_parenthesis(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t index = 0; index < std::min<std::size_t>(text.size(), 200) && text[index] != '\n';
       ++index) {
    depth += text[index] == '(' ? 1 : 0;
    if (text[index] == ')' && --depth == 0) return index;
  }
  return std::string_view::npos;
}

std::string plausible_delimiters(std::string_view content) {
  Lines lines;
  while (!content.empty() && lines.size() < 64) {
    const std::string_view line = take_line(content);
    if (!trimmed(line).empty() && !starts_comment(trimmed(line)) && !is_rule(line))
      lines.push_back(skeleton(line));
  }
  std::string delimiters(1, likeliest_delimiter(lines));
  for (const char other : {';', '\t', ',', '|', ' '}) {
    if (other != delimiters[0] && splits_most(lines, other)) delimiters += other;
  }
  return delimiters;
}

}  // namespace iabc
