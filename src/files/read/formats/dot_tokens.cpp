#include "files/read/formats/dot_tokens.hpp"

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc {

bool DotTokens::is(std::string_view word) const {
  return (kind_ == Kind::word || kind_ == Kind::symbol) && spelling_.size() == word.size() &&
         lower_case(spelling_) == word;
}

bool DotTokens::accept(std::string_view word) {
  if (!is(word)) return false;
  advance();
  return true;
}

void DotTokens::fail() const {
  text_.fail_at(offset_, "not valid DOT: syntax error " +
                             (kind_ == Kind::end ? "at the end" : "near " + quote(spelling_)));
}

void DotTokens::skip_blanks() {
  while (true) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size()));
    offset_ = text_.content.size() - rest_.size();
    if (rest_.starts_with("/*")) {
      const std::size_t close = rest_.find("*/", 2);
      if (close == std::string_view::npos) text_.fail_at(offset_, "a comment opens here and never closes");
      rest_.remove_prefix(close + 2);
    } else if (rest_.starts_with('#') || rest_.starts_with("//")) {
      take_line(rest_);
    } else {
      return;
    }
  }
}

void DotTokens::advance() {
  skip_blanks();
  spelling_.clear();
  kind_ = Kind::end;
  is_in_pieces_ = false;
  if (rest_.empty()) return;
  if (rest_[0] == '"') return read_quoted();
  if (rest_[0] == '<') return read_html();
  const auto in_word = [](char letter) {
    return is_letter(letter) || is_digit(letter) || letter == '_' ||
           static_cast<unsigned char>(letter) >= 0x80;
  };
  std::size_t length = rest_[0] == '-' ? 1 : 0;
  bool digits = false;
  for (bool point = false;
       length < rest_.size() && (is_digit(rest_[length]) || (rest_[length] == '.' && !point)); ++length)
    (rest_[length] == '.' ? point : digits) = true;
  if (!digits) length = static_cast<std::size_t>(std::ranges::find_if_not(rest_, in_word) - rest_.begin());
  const std::size_t first_piece = length;
  const auto joins = [&](std::size_t at) {
    return in_word(rest_[at]) ||
           ((rest_[at] == '.' || rest_[at] == '-') && at + 1 < rest_.size() && in_word(rest_[at + 1]));
  };
  while (length > 0 && length < rest_.size() && joins(length)) ++length;
  is_in_pieces_ = length > first_piece;
  kind_ = length > 0 ? Kind::word : Kind::symbol;
  if (length == 0) length = rest_.starts_with("->") || rest_.starts_with("--") ? 2 : 1;
  spelling_ = rest_.substr(0, length);
  rest_.remove_prefix(length);
}

void DotTokens::read_quoted() {
  kind_ = Kind::quoted;
  const std::size_t start = offset_;
  while (rest_.starts_with('"')) {
    std::size_t index = 1;
    for (; index < rest_.size() && rest_[index] != '"'; ++index) {
      const char next = index + 1 < rest_.size() && rest_[index] == '\\' ? rest_[index + 1] : '\0';
      // Only a quote and a line break lose their backslash.
      if (next != '\n') spelling_ += next == '"' ? '"' : rest_[index];
      if (next == '\\') spelling_ += next;
      if (next == '"' || next == '\n' || next == '\\') ++index;
    }
    if (index >= rest_.size()) text_.fail_at(offset_, "a quote opens here and never closes");
    rest_.remove_prefix(index + 1);
    skip_blanks();
    if (!rest_.starts_with('+')) break;
    rest_.remove_prefix(1);
    skip_blanks();
    if (!rest_.starts_with('"')) fail();
  }
  offset_ = start;
}

void DotTokens::read_html() {
  kind_ = Kind::html;
  std::size_t index = 0;
  for (int open = 1; open > 0;) {
    if (++index == rest_.size()) text_.fail_at(offset_, "a '<' opens here and never closes");
    open += static_cast<int>(rest_[index] == '<') - static_cast<int>(rest_[index] == '>');
  }
  spelling_ = rest_.substr(1, index - 1);
  rest_.remove_prefix(index + 1);
}

}  // namespace iabc
