#pragma once

#include "files/text/text.hpp"

namespace iabc {

/// The tokens of Graphviz's DOT language, one at a time.
class DotTokens {
 public:
  /// A `word` may be a keyword; `quoted` and `html` never are.
  enum class Kind { word, quoted, html, symbol, end };

  explicit DotTokens(const Text& text) : text_(text), rest_(text.content) { advance(); }

  Kind kind() const { return kind_; }
  /// Without quotes.
  const std::string& spelling() const { return spelling_; }
  std::size_t offset() const { return offset_; }
  bool is_id() const { return kind_ <= Kind::html; }
  /// Such as 10.0.0.1 or sw-1, which to Graphviz are several ids with no blank between them.
  bool is_in_pieces() const { return is_in_pieces_; }
  /// A symbol, or a keyword in any case.
  bool is(std::string_view word) const;

  void advance();
  bool accept(std::string_view word);
  [[noreturn]] void fail() const;

 private:
  void skip_blanks();
  void read_quoted();
  void read_html();

  const Text& text_;
  std::string_view rest_;
  Kind kind_ = Kind::end;
  std::string spelling_;
  std::size_t offset_ = 0;
  bool is_in_pieces_ = false;
};

}  // namespace iabc
