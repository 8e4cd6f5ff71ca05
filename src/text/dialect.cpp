#include "text/dialect.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "support/words.hpp"
#include "text/text.hpp"

namespace iabc {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// The line with one letter in place of each quoted or bracketed part, whose punctuation means nothing.
std::string skeleton(std::string_view line) {
  std::string shape;
  line = line.substr(0, 4096);
  for (std::size_t index = 0; index < line.size() && !line.substr(index).starts_with(" # "); ++index) {
    const std::size_t kind = std::string_view("\"({").find(line[index]);
    const std::size_t close = kind == std::string_view::npos ? kind : line.find("\")}"[kind], index + 1);
    shape += close == std::string_view::npos ? line[index] : 'q';
    if (close != std::string_view::npos) index = close;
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

}  // namespace

char detect_delimiter(std::string_view content) {
  std::vector<std::string> lines;
  while (!content.empty() && lines.size() < 64) {
    const std::string_view line = take_line(content);
    if (!trimmed(line).empty() && !starts_comment(trimmed(line))) lines.push_back(skeleton(line));
  }
  // Lines of one word, such as the lone nodes of an adjacency list, have no vote.
  const auto voters = std::ranges::count_if(lines, [](const std::string& line) {
    return trimmed(line).find_first_of(" \t,;|") != std::string_view::npos;
  });
  for (const char delimiter : {';', '\t', ',', '|'}) {
    const auto votes = std::ranges::count_if(lines, [&](const std::string& line) {
      return trimmed(line).find(delimiter) != std::string_view::npos;
    });
    if (votes == 0 || 2 * votes < voters) continue;
    const auto all_lines = [&](auto holds) { return std::ranges::all_of(lines, holds); };
    // MATLAB ends the rows of a matrix with semicolons.
    if (delimiter == ';' &&
        all_lines([](const std::string& line) { return line.find(';') >= line.find_last_not_of(" \t"); }))
      continue;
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

}  // namespace iabc
